// Who gets the units of a resource, and who loses them. Both `ResourceQueue` and `Resource` use these rules.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "request_queue.hpp"

namespace weft::detail {

/// The functions are those of `ResourceQueue`, which describes them.
class ResourceRules {
 public:
  struct Change {
    RequestId request;
    bool granted;
  };

  explicit ResourceRules(double capacity);

  [[nodiscard]] std::uint32_t capacity() const { return capacity_; }
  [[nodiscard]] std::uint32_t in_use() const { return in_use_; }
  [[nodiscard]] const RequestQueue& queue() const { return queue_; }
  [[nodiscard]] bool holds(RequestId id) const { return holders_.contains(queue_.table(), id); }
  [[nodiscard]] std::span<const RequestSlot> holder_slots() const { return holders_.in_heap_order(); }
  /// Throws `std::invalid_argument` unless a request may have these options.
  void validate(const RequestOptions& options) const;
  [[nodiscard]] bool would_grant(const RequestOptions& options) const;

  RequestId request(Time now, const RequestOptions& options);
  bool release(Time now, RequestId id);
  bool abandon(Time now, RequestId id);
  std::optional<Change> next_change(Time now);

  [[nodiscard]] ResourceStatistics statistics() const;
  void reset_statistics(Time now);

  /// Throws `CheckpointError` unless what was loaded fits together, and with a table of so many `jobs`.
  void check_loaded(std::size_t jobs) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(capacity_, in_use_, now_, queue_, holders_, preempting_, usage_, preempted_);
  }

  friend bool operator==(const ResourceRules&, const ResourceRules&) = default;

 private:
  void advance_to(Time now);
  [[nodiscard]] bool fits_after_preempting(double priority, std::uint32_t amount) const;
  void gather_preemptible(std::size_t position, double priority, std::int64_t& lacking) const;
  void set_in_use(std::uint32_t units);
  void remove_holder(RequestSlot slot);

  std::uint32_t capacity_;
  std::uint32_t in_use_ = 0;
  Time now_ = 0;
  RequestQueue queue_;
  RequestHeap<HeapTop::last_request> holders_;  // The top is the next to be preempted.
  std::uint64_t preempting_ = 0;  // The order of a request that is known to fit after preempting, or 0.
  SettledAverage usage_;
  std::uint64_t preempted_ = 0;
};

}  // namespace weft::detail
