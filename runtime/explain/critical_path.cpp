#include "critical_path.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "../../base/cache_line.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t most_time_intervals = 32;

}  // namespace

CriticalPath::CriticalPath(LpId lps)
    : lp_pages_(lps * sizeof(LpChains)), lps_(lp_pages_.as<LpChains>(), lps), timed_(lps) {
  std::uninitialized_fill(lps_.begin(), lps_.end(), LpChains{});
}

void CriticalPath::begin_batch(double shared) {
  shared_ = shared;
  highest_cost_ = costliest().total(shared);
  if (samples_.is_full()) thin_samples();
}

// The run's length is not known beforehand. So the intervals double whenever there would be too many.
void CriticalPath::end_intervals_before(Time time) {
  if (interval_ == 0) interval_ = std::max(std::ldexp(1.0, std::ilogb(time) - 4), interval_end_);
  while (time / interval_ >= most_time_intervals) {
    for (std::size_t at = 1; at < marks_.size(); at += 2) marks_[at / 2] = marks_[at];
    marks_.resize(marks_.size() / 2);
    interval_ *= 2;
  }
  marks_.resize(static_cast<std::size_t>(time / interval_), {work_, costliest()});
  interval_end_ = interval_ * static_cast<double>(marks_.size() + 1);
}

std::uint64_t CriticalPath::longest() const {
  std::uint64_t longest = 0;
  for (const LpChains& lp : lps_) longest = std::max(longest, lp.chains.longest());
  return longest;
}

std::vector<CriticalPath::Mark> CriticalPath::marks() const {
  std::vector<Mark> marks = marks_;
  if (work_.events > 0) marks.push_back({work_, costliest()});
  return marks;
}

void CriticalPath::thin_samples() {
  // Every chain has to be renumbered. If there are more chains than events so far, that must happen seldom.
  const bool is_costly = static_cast<double>(memory()) > work_.events * cache_line;
  const std::vector<PathSamples::Id> new_ids = samples_.thin(shared_, is_costly ? 8 : 2);
  const auto renumber = [&](EventChains& chains) {
    chains = {chains.longest(), chains.costliest(), new_ids[chains.last_sample()]};
  };
  for (LpChains& lp : lps_) renumber(lp.chains);
  pending_.for_each(renumber);
}

}  // namespace weft::detail
