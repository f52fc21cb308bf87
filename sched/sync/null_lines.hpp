// The two ends of a channel under the null-message protocol.
#pragma once

#include <cstdint>
#include <mutex>
#include <vector>

#include "../worker.hpp"

namespace weft::detail {

/// A null message: after its first `parcels` parcels of events, the channel carries nothing before `bound`.
struct Promise {
  Stamp bound;
  std::uint64_t parcels = 0;
};

/// With cancellation the promise waits here, where a newer one can replace it, and the parcel only announces
/// it. Either end only tries the lock, and comes back at its next step.
struct alignas(2 * cache_line) PromiseSlot {
  std::mutex mutex;
  Promise promise;
  bool is_unread = false;
};

class OutputLine {
 public:
  /// `first` is the bound that holds from the start. `slot` is null without cancellation.
  OutputLine(WorkerId to, Time lookahead, const Stamp& first, PromiseSlot* slot)
      : to_(to), lookahead_(lookahead), slot_(slot), last_{first} {}

  void count_parcel() { ++parcels_; }
  /// Tells the receiver that this worker handles nothing before `clock`, if that is news that it can use.
  void promise(Worker& worker, const Stamp& clock);

 private:
  WorkerId to_;
  Time lookahead_;
  PromiseSlot* slot_;
  Promise last_;
  std::uint64_t parcels_ = 0;
};

class InputLine {
 public:
  InputLine(const Stamp& first, PromiseSlot* slot) : slot_(slot), bound_(first) {}

  void receive(const Parcel& parcel);
  /// Nothing before this can still come.
  const Stamp& bound();

 private:
  PromiseSlot* slot_;
  Stamp bound_;
  std::uint64_t parcels_ = 0;
  bool is_announced_ = false;
  std::vector<Promise> early_;  // A replacement may overtake parcels. It holds once they have come.
};

}  // namespace weft::detail
