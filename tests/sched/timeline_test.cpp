#include "../../sched/timeline.hpp"

#include <gtest/gtest.h>

namespace weft::detail {
namespace {

WorkerInterval busy_step(Nanoseconds begin, Nanoseconds length) {
  return {.begin = begin,
          .end = begin + length,
          .seconds = {.events = static_cast<double>(length)},
          .gvt = static_cast<Time>(begin)};
}

TEST(WorkerTimeline, KeepsAllTimeInABoundedNumberOfIntervals) {
  constexpr Nanoseconds origin = 123'456'789;
  constexpr Nanoseconds length = 700;
  constexpr Nanoseconds steps = 100'000;
  WorkerTimeline timeline(64);
  for (Nanoseconds step = 0; step < steps; ++step) {
    timeline.add(busy_step(origin + step * length, length));
    ASSERT_LE(timeline.intervals().size(), 64U);
  }
  EXPECT_GE(timeline.intervals().size(), 32U);
  Nanoseconds reached = origin;
  for (const WorkerInterval& interval : timeline.intervals()) {
    EXPECT_EQ(interval.begin, reached);
    EXPECT_EQ(interval.seconds.events, static_cast<double>(interval.end - interval.begin));
    EXPECT_EQ(interval.gvt, static_cast<Time>(interval.end - length));
    reached = interval.end;
  }
  EXPECT_EQ(reached, origin + steps * length);
}

TEST(WorkerTimeline, LeavesALongPauseOpen) {
  constexpr Nanoseconds later = 1'000'000'000;
  WorkerTimeline timeline(16);
  for (const Nanoseconds start : {Nanoseconds{0}, later}) {
    for (Nanoseconds step = 0; step < 1000; ++step) timeline.add(busy_step(start + step * 1000, 1000));
  }
  for (const WorkerInterval& interval : timeline.intervals())
    EXPECT_LT(interval.end - interval.begin, later / 2);
}

TEST(Timeline, KeepsTheFirstModeAndTheLatestChanges) {
  Timeline timeline(2);
  timeline.note_launch({.when = 1});
  timeline.note_launch({.when = 2});
  ASSERT_EQ(timeline.changes().size(), 1U);
  for (Nanoseconds when = 3; when <= 5000; ++when) {
    timeline.note_moved_lps(7);
    timeline.note_launch({.when = when, .workers = 2});
  }
  EXPECT_EQ(timeline.changes().size(), Timeline::most_changes);
  EXPECT_EQ(timeline.changes().front().when, 1);
  EXPECT_EQ(timeline.changes().back().when, 5000);
  EXPECT_EQ(timeline.changes().back().moved_lps, 7U);
}

}  // namespace
}  // namespace weft::detail
