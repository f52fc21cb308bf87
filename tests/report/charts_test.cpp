// Axes, numbers and escaping.
#include "../../report/html/charts.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "../../report/html/scale.hpp"
#include "../../report/html/text.hpp"

namespace weft::test {
namespace {

using detail::AxisScale;

std::string labels_of(const AxisScale& scale) {
  std::vector<std::string> labels;
  for (const detail::AxisTick& tick : scale.ticks()) labels.push_back(tick.label);
  return detail::joined(labels, " ");
}

TEST(Axis, RunsFromZeroToARoundNumber) {
  EXPECT_EQ(labels_of(AxisScale::covering({3, 87}, 100)), "0 20 40 60 80 100");
  EXPECT_EQ(labels_of(AxisScale::covering({0.3}, 100)), "0 0.05 0.1 0.15 0.2 0.25 0.3");
  EXPECT_EQ(labels_of(AxisScale::covering({0}, 100)), "0 0.2 0.4 0.6 0.8 1");
}

TEST(Axis, IsLogarithmicOnlyForAWideRangeOfPositiveValues) {
  EXPECT_EQ(labels_of(AxisScale::covering({2, 900}, 100)), "1 10 100 1,000");
  EXPECT_FALSE(AxisScale::covering({0, 2, 900}, 100).is_logarithmic());
  EXPECT_TRUE(AxisScale::through({1, 2, 4, 8, 16}).is_logarithmic());
  EXPECT_FALSE(AxisScale::through({1, 2, 3, 4, 5, 6, 7, 8}).is_logarithmic());
}

TEST(Axis, CanSpanJustItsValues) {
  EXPECT_EQ(labels_of(AxisScale::around({-7, 12})), "−10 −5 0 5 10 15");
  EXPECT_EQ(labels_of(AxisScale::around({4999.2, 5001.9})), "4999 4999.5 5000 5000.5 5001 5001.5 5002");
  EXPECT_DOUBLE_EQ(AxisScale::around({0, 0}).share(0), 0.5);
  EXPECT_NEAR(AxisScale::around({20}).share(20), 0.5, 1e-9);
}

TEST(Axis, PutsALoneValueInTheMiddle) { EXPECT_DOUBLE_EQ(AxisScale::through({4}).share(4), 0.5); }

TEST(Figures, HaveThreeSignificantDigits) {
  EXPECT_EQ(detail::figure_text(0.012345), "0.0123");
  EXPECT_EQ(detail::figure_text(999.7), "1,000");
  EXPECT_EQ(detail::figure_text(999'700), "1\u00A0M");
  EXPECT_EQ(detail::figure_text(std::nan("")), "–");
}

TEST(Escaping, LeavesNoMarkupAndNothingThatXmlForbids) {
  EXPECT_EQ(detail::escaped("<a b=\"c\">&'é"), "&lt;a b=&quot;c&quot;&gt;&amp;&#39;é");
  EXPECT_EQ(detail::escaped("\x01|\xC0\xBC|\xE2\x82"), "\uFFFD|\uFFFD\uFFFD|\uFFFD\uFFFD");
}

TEST(Escaping, ALongNameIsShortenedBetweenCharacters) {
  EXPECT_EQ(detail::shortened("ééééééé.txt", 6), "éé…txt");
}

TEST(Chart, LeavesOutPointsThatAreNotNumbers) {
  const detail::LineChart chart{"Rate", "Threads", "Events", {{"some", {{1, 5}, {2, std::nan("")}}}, {"none"}}};
  const std::string svg = draw(chart).svg();
  EXPECT_THAT(svg, testing::HasSubstr("some: 5"));
  EXPECT_THAT(svg, testing::Not(testing::HasSubstr("nan")));
}

}  // namespace
}  // namespace weft::test
