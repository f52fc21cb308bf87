// Measurements of the workers over a short interval. Times are in nanoseconds.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "../../gvt/stamp.hpp"

namespace weft::detail {

/// All members are additive, so consecutive readings can be summed.
struct Reading {
  double elapsed = 0;
  double events = 0;   ///< The events handled, minus those rolled back.
  double batches = 0;  ///< The number of batches of all workers together.
  Time advanced = 0;   ///< The advance in simulated time.
  /// Each worker's time for those events. It excludes the three members that follow.
  std::vector<double> loads{};
  double undoing = 0;       ///< The time of all workers for events that were rolled back.
  double saving = 0;        ///< Copying and restoring states that are saved periodically.
  double first_copies = 0;  ///< The first copies of such states, which are made only once.
  double delivering = 0;    ///< The calling thread's time for records.
  double page_faults = 0;   ///< The count for the whole process. Only parallel modes count them.

  void add(const Reading& next) {
    for (const auto amount :
         {&Reading::elapsed, &Reading::events, &Reading::batches, &Reading::advanced, &Reading::undoing,
          &Reading::saving, &Reading::first_copies, &Reading::delivering, &Reading::page_faults}) {
      this->*amount += next.*amount;
    }
    loads.resize(next.loads.size());
    for (std::size_t worker = 0; worker < loads.size(); ++worker) loads[worker] += next.loads[worker];
  }

  [[nodiscard]] double workers() const { return std::max(1.0, static_cast<double>(loads.size())); }
  [[nodiscard]] double useful() const { return std::accumulate(loads.begin(), loads.end(), 0.0); }
  [[nodiscard]] double per_event(double amount) const { return amount / std::max(1.0, events); }
  /// The wall time for an event.
  [[nodiscard]] double cost() const { return per_event(elapsed); }
};

/// The latest readings. In any mode, a page fault, a purge or the hypervisor can make a single one very slow.
class RecentReadings {
 public:
  void add(const Reading& reading) {
    if (readings_.size() == most) readings_.erase(readings_.begin());
    readings_.push_back(reading);
  }
  [[nodiscard]] std::size_t size() const { return readings_.size(); }

  /// Their sum, without the slowest ones unless `with_stalls`.
  [[nodiscard]] Reading sum(bool with_stalls) const {
    std::vector<const Reading*> sorted;
    sorted.reserve(size());
    for (const Reading& reading : readings_) sorted.push_back(&reading);
    std::ranges::sort(sorted, {}, &Reading::cost);
    if (!with_stalls) sorted.resize(size() - (size() + one_in / 2) / one_in);
    Reading sum;
    for (const Reading* reading : sorted) sum.add(*reading);
    return sum;
  }

 private:
  static constexpr std::size_t most = 16;
  static constexpr std::size_t one_in = 6;  // One reading in this many is left out.

  std::vector<Reading> readings_;
};

}  // namespace weft::detail
