#include "critical_path.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

namespace weft::detail {
namespace {

constexpr std::size_t most_time_intervals = 32;
constexpr std::size_t prefetch_distance = 24;

// Either is as likely to be the costlier, so it is chosen without a branch.
EventChains longer_of(const EventChains& first, const EventChains& second, double shared) {
  const std::array both{&first, &second};
  const EventChains& costlier =
      *both[second.costliest().total(shared) > first.costliest().total(shared) ? 1 : 0];
  return {std::max(first.longest(), second.longest()), costlier.costliest(), costlier.last_sample()};
}

}  // namespace

CriticalPath::CriticalPath(LpId lps) : lp_pages_(lps * sizeof(LpChains)), lps_(lp_pages_.as<LpChains>(), lps) {
  std::uninitialized_fill(lps_.begin(), lps_.end(), LpChains{});
}

[[gnu::always_inline]] inline void CriticalPath::add_event(const LoggedEvent& event, double shared) {
  if (event.time >= interval_end_) end_intervals_before(event.time);
  last_lp_ = event.lp;
  LpChains& lp = lps_[event.lp];
  EventChains chains = lp.chains;
  if (const EventChains* const sender = event.key != 0 ? pending_.take(event.time, event.key) : nullptr)
    chains = longer_of(lp.chains, *sender, shared);
  const EventWork work{1, event.timed};
  EventWork costliest = chains.costliest();
  costliest += work;
  const std::uint64_t longest = chains.longest() + 1;
  lp.chains = {longest, costliest, samples_.extend(chains.last_sample(), event.lp, work, shared)};
  lp.work += work;
  work_ += work;
  if (longest > critical_.longest() || costliest.total(shared) > critical_.costliest().total(shared))
    critical_ = longer_of(critical_, lp.chains, shared);
}

void CriticalPath::follow(std::span<const LoggedEvent> log, double shared) {
  for (std::size_t at = 0; at < log.size(); ++at) {
    if (at + prefetch_distance < log.size()) {
      const LoggedEvent& later = log[at + prefetch_distance];
      __builtin_prefetch(&lps_[later.lp]);
      pending_.prefetch(later.time, later.key);
    }
    if (log[at].is_send) {
      pending_.insert(log[at].time, log[at].key, lps_[last_lp_].chains);
    } else {
      add_event(log[at], shared);
    }
  }
  if (samples_.is_full()) thin_samples(shared);
}

// The run's length is not known beforehand. So the intervals double whenever there would be too many.
void CriticalPath::end_intervals_before(Time time) {
  if (interval_ == 0) interval_ = std::max(std::ldexp(1.0, std::ilogb(time) - 4), interval_end_);
  while (time / interval_ >= most_time_intervals) {
    for (std::size_t at = 1; at < marks_.size(); at += 2) marks_[at / 2] = marks_[at];
    marks_.resize(marks_.size() / 2);
    interval_ *= 2;
  }
  marks_.resize(static_cast<std::size_t>(time / interval_), {work_, critical_.costliest()});
  interval_end_ = interval_ * static_cast<double>(marks_.size() + 1);
}

std::vector<CriticalPath::Mark> CriticalPath::marks() const {
  std::vector<Mark> marks = marks_;
  if (work_.events > 0) marks.push_back({work_, critical_.costliest()});
  return marks;
}

void CriticalPath::thin_samples(double shared) {
  // Every chain has to be renumbered. If there are more chains than events so far, that must happen seldom.
  const bool is_costly = static_cast<double>(memory()) > work_.events * sizeof(LpChains);
  const std::vector<PathSamples::Id> new_ids = samples_.thin(shared, is_costly ? 8 : 2);
  const auto renumber = [&](EventChains& chains) {
    chains = {chains.longest(), chains.costliest(), new_ids[chains.last_sample()]};
  };
  for (LpChains& lp : lps_) renumber(lp.chains);
  pending_.for_each(renumber);
  renumber(critical_);
}

}  // namespace weft::detail
