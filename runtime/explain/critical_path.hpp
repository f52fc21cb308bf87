// Finds the critical path of a sequential run while it goes (Berry and Jefferson 1985; Lin 1992).
//
// An event follows the one that sent it, and the one before it at its LP. So the longest chain that ends in it
// is one longer than the longer of theirs, and it is enough to remember a length for each LP and for each
// pending event. An event that an LP sends to itself needs none, since its LP's chain includes its sender.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <map>
#include <span>
#include <vector>

#include "path_samples.hpp"
#include "pending_chains.hpp"

namespace weft::detail {

class CriticalPath {
 public:
  /// Identifies an event, and is the same at both ends of its send. 0 unless it passes between two LPs.
  using Key = PendingChains::Key;

  /// What had been done at the end of an interval of simulated time.
  struct Mark {
    EventWork work;
    EventWork costliest;
  };

  explicit CriticalPath(LpId lps);

  /// Call it before each part of the run, which may have up to 5,000 events. `shared` is the best estimate so
  /// far of that part of an event's work.
  void begin_batch(double shared);
  /// Whether the chains stay in a core's own cache, so that prefetching would only take time.
  [[nodiscard]] bool fits_in_cache() const {
    return lp_pages_.size() + pending_.memory() <= std::size_t{1} << 20;
  }
  /// Together, these two bring into the cache all that an `add_event` or an `add_send` needs. Leave time for a
  /// read from memory after each.
  [[gnu::always_inline]] void begin_prefetch(LpId lp, Time time, Key key) const {
    __builtin_prefetch(&lps_[lp]);
    pending_.prefetch_bucket(time, key);
  }
  [[gnu::always_inline]] void finish_prefetch(Time time, Key key) const { pending_.prefetch_entry(time, key); }

  /// `lp` has handled an event. For `timed`, see `EventWork`.
  void add_event(LpId lp, Time time, Key key, double timed);
  /// The latest event of `sender` has sent another LP an event for `time`.
  [[gnu::always_inline]] void add_send(LpId sender, Time time, Key key) {
    pending_.insert(time, key, lps_[sender].chains);
  }

  /// The events of the longest chain.
  [[nodiscard]] std::uint64_t longest() const;
  [[nodiscard]] const EventWork& costliest() const { return lps_[costliest_lp_].chains.costliest(); }
  [[nodiscard]] EventWork work_of(LpId lp) const { return {lps_[lp].events, timed_[lp]}; }
  [[nodiscard]] std::map<LpId, double> critical_shares(double shared) const {
    return samples_.shares(lps_[costliest_lp_].chains.last_sample(), shared);
  }

  /// One for each interval up to that of the last event. If all events were at time 0, its length is 0.
  [[nodiscard]] std::vector<Mark> marks() const;
  [[nodiscard]] Time interval_length() const { return interval_; }

  [[nodiscard]] std::size_t memory() const {
    return lp_pages_.size() + pending_.memory() + timed_.size() * sizeof(double) + samples_.memory();
  }

 private:
  // All that an ordinary event needs of its LP, in half a cache line.
  struct LpChains {
    EventChains chains;
    double events = 0;
  };

  [[nodiscard]] EventChains longer_of(const EventChains& first, const EventChains& second) const;
  void end_intervals_before(Time time);
  void thin_samples();

  Pages lp_pages_;
  std::span<LpChains> lps_;
  std::vector<double> timed_;  // For each LP.
  PendingChains pending_;
  PathSamples samples_;
  double shared_ = 0;
  LpId costliest_lp_ = 0;    // The costliest chain ends in its latest event.
  double highest_cost_ = 0;  // That chain's, by the present `shared_`.
  EventWork work_;

  std::vector<Mark> marks_;
  Time interval_ = 0;
  Time interval_end_ = std::numeric_limits<Time>::denorm_min();
};

// Either is as likely to be the costlier, so it is chosen without a branch.
inline EventChains CriticalPath::longer_of(const EventChains& first, const EventChains& second) const {
  const std::array both{&first, &second};
  const EventChains& costlier =
      *both[second.costliest().total(shared_) > first.costliest().total(shared_) ? 1 : 0];
  return {std::max(first.longest(), second.longest()), costlier.costliest(), costlier.last_sample()};
}

[[gnu::always_inline]] inline void CriticalPath::add_event(LpId lp, Time time, Key key, double timed) {
  if (time >= interval_end_) [[unlikely]] {
    end_intervals_before(time);
  }
  LpChains& own = lps_[lp];
  EventChains chains = own.chains;
  if (const EventChains* const sender = key != 0 ? pending_.take(time, key) : nullptr)
    chains = longer_of(own.chains, *sender);
  const EventWork work{1, timed};
  EventWork costliest = chains.costliest();
  costliest += work;
  const std::uint64_t longest = chains.longest() + 1;
  own.chains = {longest, costliest, samples_.extend(chains.last_sample(), lp, work, shared_)};
  ++own.events;
  ++work_.events;
  if (timed > 0) [[unlikely]] {
    timed_[lp] += timed;
    work_.timed += timed;
  }
  if (const double cost = costliest.total(shared_); cost > highest_cost_) {
    costliest_lp_ = lp;
    highest_cost_ = cost;
  }
}

}  // namespace weft::detail
