#include <gtest/gtest.h>

#include "../../../cli/terminal/progress_line.hpp"
#include "../../../cli/terminal/units.hpp"

namespace weft::test {
namespace {

TEST(ProgressLine, GivesTheRecentRateAndTheTimeLeftAtTheMeanPace) {
  const Progress before{.gvt = 20, .committed_events = 1'000'000, .wall_seconds = 28};
  const Progress now{.gvt = 25,
                     .committed_events = 6'000'000,
                     .processed_events = 8'000'000,
                     .rolled_back_events = 2'000'000,
                     .wall_seconds = 30};
  EXPECT_EQ(detail::progress_text(before, now, 100),
            "GVT 25 of 100 | 2.5 M events/s | event efficiency 75.0% | 1 min 30 s left");
  EXPECT_EQ(detail::progress_text({}, {}, std::nullopt), "GVT 0 | 0 events/s | event efficiency 100.0%");
}

TEST(Units, QuantitiesTakeTheUnitThatKeepsThemShort) {
  EXPECT_EQ(detail::count_text(1'234'567), "1,234,567");
  EXPECT_EQ(detail::count_text(999, "LP"), "999 LPs");
  EXPECT_EQ(detail::rate_text(999'900), "1 M events/s");
  EXPECT_EQ(detail::duration_text(0.01234), "12.3 ms");
  EXPECT_EQ(detail::duration_text(33'000), "9 h 10 min");
  EXPECT_EQ(detail::duration_text(864'000), "10 days");
}

}  // namespace
}  // namespace weft::test
