// The queue of a resource, a store, a level or a condition: its order and its statistics.
//
// It is a plain value. It does not know who made a request, so its user keeps that in a table with the same
// slots.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "request_heap.hpp"
#include "settled_average.hpp"
#include "statistics.hpp"

namespace weft::detail {

class RequestQueue {
 public:
  [[nodiscard]] bool empty() const { return waiting_.empty(); }
  [[nodiscard]] std::size_t size() const { return waiting_.size(); }
  [[nodiscard]] bool contains(RequestId id) const { return waiting_.contains(table_, id); }
  [[nodiscard]] RequestSlot first() const { return waiting_.in_heap_order().front(); }
  /// Whether a new request with this priority would come before all those that wait.
  [[nodiscard]] bool would_be_first(double priority) const {
    return empty() || priority < table_[first()].priority;
  }
  /// Replaces the contents of `ids` with the waiting requests, in order.
  void list(std::vector<RequestId>& ids) const;

  [[nodiscard]] std::span<QueuedRequest> table() { return table_; }
  [[nodiscard]] std::span<const QueuedRequest> table() const { return table_; }
  [[nodiscard]] RequestId id_of(RequestSlot slot) const { return id_of_request(table_[slot], slot); }
  /// The slot that `add` will use. It is at most the size of the table.
  [[nodiscard]] RequestSlot next_slot() const {
    return first_free_ != no_slot ? first_free_ : static_cast<RequestSlot>(table_.size());
  }

  RequestId add(Time now, double priority, std::uint32_t amount = 1, bool may_preempt = false);
  /// Takes a request out of the queue. Its slot stays in use until `free_slot`.
  void serve(Time now, RequestSlot slot);
  void free_slot(RequestSlot slot);
  /// Takes a request out of the queue, and frees its slot.
  void abandon(Time now, RequestSlot slot);
  /// Counts a request that was served without being added.
  void count_immediate() { ++immediate_; }

  [[nodiscard]] QueueStatistics statistics() const;
  void reset_statistics(Time now);

  /// After loading: whether each slot is waiting, is free, or is one of so many `served` ones.
  [[nodiscard]] bool is_consistent(std::size_t served) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(table_, waiting_, first_free_, added_, length_, waits_, immediate_, abandoned_);
  }

  friend bool operator==(const RequestQueue&, const RequestQueue&) = default;

 private:
  static constexpr RequestSlot no_slot = ~RequestSlot{0};

  void remove(Time now, RequestSlot slot);

  RequestHeap<HeapTop::first_request> waiting_;
  std::uint64_t immediate_ = 0;  // Waits of no time. Counting them is faster than adding each to `waits_`.
  std::vector<QueuedRequest> table_;
  RequestSlot first_free_ = no_slot;
  std::uint64_t added_ = 0;
  SettledAverage length_;
  Tally waits_;
  std::uint64_t abandoned_ = 0;
};

}  // namespace weft::detail
