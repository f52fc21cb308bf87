// The parcels that one worker has sent and that have not been acknowledged. Each channel numbers its own.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "stamp.hpp"

namespace weft::detail {

class UnacknowledgedList {
 public:
  void add(WorkerId to, std::uint64_t number, const Stamp& least) { parcels_.push_back({least, number, to}); }

  /// Removes everything that was sent to `to` up to `number`.
  void acknowledge(WorkerId to, std::uint64_t number) {
    std::erase_if(parcels_, [&](const Sent& parcel) { return parcel.to == to && parcel.number <= number; });
  }

  /// Leaves the list as it is: a parcel that is still unacknowledged must count in the next round too.
  [[nodiscard]] Stamp minimum() const {
    Stamp least = end_of_time;
    for (const Sent& parcel : parcels_) least = earlier(least, parcel.least);
    return least;
  }

 private:
  struct Sent {
    Stamp least;
    std::uint64_t number;
    WorkerId to;
  };

  std::vector<Sent> parcels_;
};

}  // namespace weft::detail
