// The two ends of a channel under the null-message protocol.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <vector>

#include "../worker.hpp"

namespace weft::detail {

/// A null message, which carries a safe bound: after its first `parcels` parcels of events, the channel carries
/// nothing before `bound`.
struct Promise {
  Stamp bound;
  std::uint64_t parcels = 0;
};

/// With cancellation, the safe bound is stored here, where a newer one can replace it, and the parcel is only a
/// notification. This is a triple buffer: each end has its own copy, which it swaps with the spare one.
struct alignas(2 * cache_line) PromiseSlot {
  static constexpr std::uint8_t unread = 4;

  std::atomic<std::uint8_t> spare{2};  ///< The index of the spare copy, possibly with the `unread` bit.
  std::array<Promise, 3> copies;
};

class OutputLine {
 public:
  /// `first` is the bound that holds from the start. `slot` is null without cancellation.
  OutputLine(WorkerId to, Time lookahead, const Stamp& first, PromiseSlot* slot)
      : to_(to), lookahead_(lookahead), slot_(slot), last_{first} {}

  void count_parcel() { ++parcels_; }
  /// Tells the receiver that this worker will handle nothing before `clock`, unless that would not let the
  /// receiver advance.
  void promise(Worker& worker, const Stamp& clock);

 private:
  WorkerId to_;
  Time lookahead_;
  PromiseSlot* slot_;
  std::uint8_t copy_ = 0;
  Promise last_;
  std::uint64_t parcels_ = 0;
};

class InputLine {
 public:
  InputLine(const Stamp& first, PromiseSlot* slot) : slot_(slot), bound_(first) {}

  /// Processes a parcel, and returns the channel's safe bound.
  const Stamp& receive(const Parcel& parcel, Bus bus);

 private:
  PromiseSlot* slot_;
  std::uint8_t copy_ = 1;
  Stamp bound_;
  std::uint64_t parcels_ = 0;
  // Bounds that have overtaken parcels. Each applies once those parcels have arrived.
  std::vector<Promise> early_;
};

/// A tournament tree that gives the least safe bound of a worker's inputs.
class LeastBound {
 public:
  explicit LeastBound(WorkerId senders) : nodes_(2 * std::size_t{senders}, end_of_time) {}

  [[nodiscard]] const Stamp& least() const { return nodes_[1]; }
  void set(WorkerId sender, Stamp bound) {
    for (std::size_t node = nodes_.size() / 2 + sender; node > 0 && nodes_[node] != bound; node /= 2) {
      nodes_[node] = bound;
      bound = earlier(bound, nodes_[node ^ 1]);
    }
  }

 private:
  std::vector<Stamp> nodes_;
};

}  // namespace weft::detail
