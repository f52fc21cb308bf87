// Finds the critical path of a sequential run while it goes (Berry and Jefferson 1985; Lin 1992).
//
// An event follows the one that sent it, and the one before it at its LP. So the longest chain that ends in it
// is one longer than the longer of theirs, and it is enough to remember a length for each LP and for each
// pending event. An event that an LP sends to itself needs none, since its LP's chain includes its sender.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <span>
#include <vector>

#include "../../base/cache_line.hpp"
#include "path_samples.hpp"
#include "pending_chains.hpp"

namespace weft::detail {

/// An event that has been handled, or one that the last such has sent to another LP.
struct LoggedEvent {
  Time time = 0;
  ChainTable::Key key = 0;  ///< The same at both ends of a send. 0 unless it passes between two LPs.
  LpId lp = 0;
  bool is_send = false;
  double timed = 0;  ///< See `EventWork`.
};

class CriticalPath {
 public:
  struct alignas(cache_line) LpChains {
    EventChains chains;
    EventWork work;
  };
  /// What had been done at the end of an interval of simulated time.
  struct Mark {
    EventWork work;
    EventWork costliest;
  };

  explicit CriticalPath(LpId lps);

  /// Takes the next part of the run. `shared` is the best estimate so far of that part of an event's work.
  void follow(std::span<const LoggedEvent> log, double shared);

  [[nodiscard]] const EventChains& critical() const { return critical_; }
  [[nodiscard]] std::span<const LpChains> lps() const { return lps_; }
  [[nodiscard]] std::map<LpId, double> critical_shares(double shared) const {
    return samples_.shares(critical_.last_sample(), shared);
  }

  /// One for each interval up to that of the last event. If all events were at time 0, its length is 0.
  [[nodiscard]] std::vector<Mark> marks() const;
  [[nodiscard]] Time interval_length() const { return interval_; }

  [[nodiscard]] std::size_t memory() const { return lp_pages_.size() + pending_.memory() + samples_.memory(); }

 private:
  void add_event(const LoggedEvent& event, double shared);
  void end_intervals_before(Time time);
  void thin_samples(double shared);

  Pages lp_pages_;
  std::span<LpChains> lps_;
  PendingChains pending_;
  PathSamples samples_;
  LpId last_lp_ = 0;
  EventChains critical_;
  EventWork work_;

  std::vector<Mark> marks_;
  Time interval_ = 0;
  Time interval_end_ = std::numeric_limits<Time>::denorm_min();
};

}  // namespace weft::detail
