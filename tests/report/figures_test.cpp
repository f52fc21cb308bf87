// The ceiling and the advice in a report, and the files for plotting.
#include <filesystem>
#include <fstream>

#include "../../report/finding.hpp"
#include "../../report/flat_tables.hpp"
#include "../../report/quantities.hpp"
#include "../../report/study_report.hpp"
#include "../../study/stored_study.hpp"
#include "../support/sweeps.hpp"
#include "studies.hpp"

namespace weft::test {
namespace {

// One worker has most of the events, and the others wait.
StudyResults study_of_a_star(Bottleneck bottleneck) {
  StudyResults study = made_up_study({{2, 1.2, {.events = 3, .idle = 1}}, {8, 2, {.events = 1, .idle = 3}}});
  study.points[1].limit = {2.65, 2, Bottleneck::none, ""};
  study.points[2].limit = {2.65, 2.65, bottleneck, "Split the hub."};
  study.points[2].profile->workers[0].committed_events = 3000;
  return study;
}

TEST(AReportWithCeilings, DrawsThemAndTakesItsAdviceFromThem) {
  const StudyResults study = study_of_a_star(Bottleneck::hot_lp);
  const ChartSeries ceiling = speedup_chart(study).series.back();
  EXPECT_EQ(ceiling.name, "ceiling, graph a.txt");
  ASSERT_EQ(ceiling.points.size(), 2U);
  EXPECT_EQ(ceiling.points[1].y, 2.65);
  EXPECT_EQ(finding_of(study).details.at(0),
            "On 8 threads, the model allows a speed-up of at most 2.65. Split the hub.");
  EXPECT_THAT(finding_of(study_of_a_star(Bottleneck::crossing)).details.at(0),
              testing::AllOf(HasSubstr("try another --placement"), HasSubstr("Split the hub.")));
}

TEST(FlatTables, HaveTheTimeOfEachPointAndOfEachWorker) {
  const StudyResults study = study_of_a_star(Bottleneck::hot_lp);
  const std::string points = points_csv(study);
  EXPECT_EQ(std::ranges::count(points, '\n'), 4);
  EXPECT_THAT(points, HasSubstr("gvt_lag_events,events_seconds,rollback_seconds,gvt_seconds,inbox_seconds,"
                                "idle_seconds,events_share,"));
  EXPECT_THAT(points, testing::EndsWith(",8,0,0,0,24,0.25,0,0,0,0.75\n"));
  const std::string workers = workers_csv(study);
  EXPECT_EQ(std::ranges::count(workers, '\n'), 12);
  EXPECT_THAT(workers, HasSubstr("\n8,a.txt,optimistic,2,false,0,,3000,"));

  const std::vector<BarChart> charts = StudyPlot(study).time_charts();
  ASSERT_EQ(charts.size(), 1U);
  EXPECT_EQ(charts[0].bars.at(1).name, "8");
  EXPECT_THAT(charts[0].bars.at(1).values, ElementsAre(25, 0, 0, 0, 75));
}

TEST(TheFolderOfFigures, HasEachChartBesideItsDataAndNoneOfAnEarlierStudy) {
  const TemporaryFolder folder;
  SweepRequest request{
      .axes = {{"threads", {"1", "2"}}}, .repeat = 1, .seeds = 2, .per_thread = "lps=8", .explains = true};
  const StudyResults study = run_sweep(small_phold(), request);
  write_study(small_phold(), study, folder / "");
  const std::string report = folder.read("report.html");
  for (const std::string name : {"speed-up", "weak-scaling-efficiency", "time-by-threads"}) {
    EXPECT_THAT(folder.read("figures/" + name + ".svg"), testing::StartsWith("<svg"));
    EXPECT_THAT(report, HasSubstr(folder.read("figures/" + name + ".svg")));
    EXPECT_THAT(folder.read("figures/index.csv"), HasSubstr("\n" + name + ","));
  }
  EXPECT_THAT(folder.read("figures/speed-up.csv"),
              testing::AllOf(testing::StartsWith("series,x,y,low,high,"), HasSubstr("\nphold,2,"),
                             HasSubstr("\nideal,2,2,"), HasSubstr("\nceiling,1,1,")));
  EXPECT_EQ(study_report(read_study(folder / "").results), report);

  std::ofstream(folder / "figures/mine.svg") << "kept";
  request.per_thread.clear();
  write_study(small_phold(), run_sweep(small_phold(), request), folder / "");
  EXPECT_FALSE(std::filesystem::exists(folder / "figures/weak-scaling-efficiency.svg"));
  EXPECT_EQ(folder.read("figures/mine.svg"), "kept");
}

}  // namespace
}  // namespace weft::test
