#include "timeline.hpp"

#include <algorithm>
#include <utility>

namespace weft::detail {
namespace {

constexpr std::size_t most_intervals_of_one_worker = 2048;  // About one for each pixel of a screen.

void extend_interval(WorkerInterval& interval, WorkerInterval next) {
  next.begin = interval.begin;
  for (const auto account : {&TimeSpent::events, &TimeSpent::gvt, &TimeSpent::inbox, &TimeSpent::idle})
    next.seconds.*account += interval.seconds.*account;
  interval = next;
}

}  // namespace

void WorkerTimeline::add(const WorkerInterval& step) {
  while (intervals_.empty() || !are_in_one_cell(intervals_.back(), step)) {
    if (intervals_.size() < most_intervals_) return intervals_.push_back(step);
    widen_cells();
  }
  extend_interval(intervals_.back(), step);
}

bool WorkerTimeline::are_in_one_cell(const WorkerInterval& first, const WorkerInterval& second) const {
  const Nanoseconds origin = intervals_.front().begin;
  return (first.begin - origin) >> width_bits_ == (second.begin - origin) >> width_bits_;
}

void WorkerTimeline::widen_cells() {
  ++width_bits_;
  std::size_t last = 0;
  for (std::size_t at = 1; at < intervals_.size(); ++at) {
    if (are_in_one_cell(intervals_[last], intervals_[at])) {
      extend_interval(intervals_[last], intervals_[at]);
    } else {
      intervals_[++last] = intervals_[at];
    }
  }
  intervals_.resize(last + 1);
}

Timeline::Timeline(WorkerId workers, unsigned ranks)
    : workers_(workers, WorkerTimeline(std::clamp<std::size_t>(most_intervals / workers / ranks, 2,
                                                               most_intervals_of_one_worker))) {}

void Timeline::note_launch(ModeChange launch) {
  launch.moved_lps = std::exchange(moved_lps_, 0);
  if (!changes_.empty() && launch.moved_lps == 0 && launch.workers == changes_.back().workers &&
      launch.speculates == changes_.back().speculates)
    return;
  if (changes_.size() == most_changes) changes_.erase(changes_.begin() + 1);
  changes_.push_back(launch);
}

}  // namespace weft::detail
