// What a report says of a study.
#include "../../report/study_report.hpp"

#include <gmock/gmock.h>

#include "../../report/finding.hpp"
#include "../../report/quantities.hpp"
#include "studies.hpp"

namespace weft::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

std::string limit_at(const MadeUpSetting& setting) {
  return finding_of(made_up_study({setting})).details.at(0);
}

TEST(Finding, NamesTheBestSettingAndWhyMoreThreadsDoNotHelp) {
  const detail::Finding finding = finding_of(made_up_study({{2, 1.9}, {4, 3.5}, {16, 2}}));
  EXPECT_THAT(finding.headline, AllOf(HasSubstr("--threads 4"), HasSubstr("speed-up of 3.5")));
  EXPECT_THAT(finding.details.at(1), AllOf(HasSubstr("--threads 16"), HasSubstr("core count")));
}

TEST(Finding, DoesNotBlameTheNumberOfThreadsIfMoreDoNotHelp) {
  EXPECT_THAT(limit_at({4, 3.9}), HasSubstr("the number of threads"));
  EXPECT_THAT(finding_of(made_up_study({{4, 4.5}, {5, 4.2}})).details,
              AllOf(testing::Contains(HasSubstr("More threads do not help")),
                    testing::Each(Not(HasSubstr("the number of threads")))));
}

TEST(Finding, SaysWhenTheSequentialRunIsFastest) {
  EXPECT_THAT(finding_of(made_up_study({{2, 0.6}})).headline, HasSubstr("No setting beats the sequential run"));
}

TEST(Finding, BlamesTheGreatestLoss) {
  EXPECT_THAT(limit_at({8, 7.5}), HasSubstr("core count"));
  EXPECT_THAT(limit_at({4, 1.6, {.events = 9, .idle = 1}}), HasSubstr("cost of an event"));
  EXPECT_THAT(limit_at({4, 1.6, {.events = 5, .rollback = 3, .idle = 2}}),
              HasSubstr("rollback, which takes 30.0%"));
  EXPECT_THAT(limit_at({4, 1.6, {.events = 5, .gvt = 5}}), HasSubstr("synchronisation"));
  EXPECT_THAT(limit_at({4, 1.6, {.events = 5, .inbox = 5}}), HasSubstr("communication"));
  EXPECT_THAT(limit_at({4, 1.6, {.events = 5, .idle = 5}}), HasSubstr("waiting"));
}

TEST(StudyReport, ChartsTheSpreadAndTheIdeal) {
  const detail::LineChart chart = speedup_chart(made_up_study({{2, 1.5}, {16, 2}}));
  ASSERT_EQ(chart.series.size(), 2U);
  const std::vector<detail::ChartPoint>& points = chart.series[0].points;
  EXPECT_DOUBLE_EQ(points.at(0).y, 1.5);
  EXPECT_DOUBLE_EQ(points.at(0).low, 1.5 * 0.99);
  EXPECT_FALSE(points.at(0).is_marked);
  EXPECT_TRUE(points.at(1).is_marked);
  EXPECT_DOUBLE_EQ(chart.series[1].points.at(1).y, 16);
}

TEST(StudyReport, OfAPredictionSaysSoAndHasTheCostsAndTheNet) {
  EXPECT_THAT(study_report(made_up_study({{2, 1.9}}, true)),
              AllOf(HasSubstr("predicted speed-up"), HasSubstr("Event rate (predicted)"), HasSubstr(">789<"),
                    HasSubstr("Recommended: --threads 2"), HasSubstr(">Store Anti<"), HasSubstr(">222<")));
  EXPECT_THAT(study_report(made_up_study({{2, 1.9}})), Not(HasSubstr("redicted")));
}

TEST(StudyReport, IsWrittenWhereverAStudyWasInterrupted) {
  detail::StudyResults study = made_up_study({{2, 1.9}, {4, 3}});
  study.complete = false;
  while (!study.runs.empty()) {
    study.runs.pop_back();
    summarise(study);
    EXPECT_THAT(study_report(study),
                AllOf(HasSubstr("interrupted"), Not(HasSubstr("nan")), Not(HasSubstr("inf,"))));
  }
}

}  // namespace
}  // namespace weft::test
