#include "study_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "../formats/output/output_file.hpp"
#include "../study/result_files.hpp"
#include "block_net.hpp"
#include "finding.hpp"
#include "html/text.hpp"
#include "quantities.hpp"
#include "tables.hpp"
#include "time_shares.hpp"

namespace weft::detail {
namespace {

// With more settings than this, per-worker charts are drawn only for the best and the one with the most
// threads.
constexpr std::size_t most_worker_charts = 4;

class StudyPage {
 public:
  explicit StudyPage(const StudyResults& study)
      : study_(study),
        plot_(study),
        quantities_(study),
        page_(fmt::format("Weft {}: {}", study.predicted ? "prediction" : "study", study.model)) {}

  std::string write() && {
    add_finding();
    if (!study_.runs.empty()) add_charts();
    section("Every setting");
    page_.table(settings_table(study_));
    if (study_.predicted) add_costs();
    add_provenance(page_, study_.machine, study_.build, study_.command, study_.date);
    return page_.html();
  }

 private:
  void section(const std::string& title) { page_.heading(labelled(title, study_.predicted)); }

  void add_finding() {
    const Finding finding = finding_of(study_);
    page_.callout(is_disturbed(study_) ? HtmlPage::Tone::bad : HtmlPage::Tone::neutral, finding.headline,
                  finding.details);
    if (study_.predicted) {
      page_.callout(HtmlPage::Tone::caution, "Predicted, not measured.",
                    {"The real model, scheduler and GVT code ran on a virtual machine that charges a cost for "
                     "each action. It does not model memory bandwidth, shared caches or other programs."});
    }
    if (!study_.complete) {
      page_.callout(HtmlPage::Tone::caution, "This study was interrupted.",
                    {"Only the runs that had finished are shown. The same command resumes it."});
    }
    if (std::ranges::any_of(study_.points, &StudyPoint::is_oversubscribed)) {
      page_.paragraph(fmt::format(
          "Hollow markers are runs with more threads than cores ({} usable). They say little about scaling.",
          study_.machine.usable_cores));
    }
  }

  void add_charts() {
    section("Speed");
    if (study_.repeat > 1 && !study_.predicted) {
      page_.paragraph(fmt::format(
          "A marker is the median of up to {} runs, and its whiskers reach the least and the greatest.",
          study_.repeat));
    }
    page_.figures(
        {draw(plot_.chart_with_sequential(quantities_.rate)), draw(speedup_chart(study_)),
         draw(plot_.chart_with_ideal(quantities_.efficiency, [](const StudyPoint&) { return 100; }))});
    section("Rollbacks");
    page_.figures({draw(plot_.chart(quantities_.rolled_back)), draw(plot_.chart(quantities_.rollbacks))});
    add_time_spent();
    if (study_.predicted) add_blocks();
    section("GVT");
    page_.paragraph("The lag is how far the workers' GVT is behind the true one, on average.");
    std::vector<Drawing> drawings{draw(plot_.chart(quantities_.lag_time)),
                                  draw(plot_.chart(quantities_.lag_events)),
                                  draw(plot_.chart(quantities_.gvt_messages))};
    if (std::ranges::any_of(study_.runs, [](const StudyRun& run) { return run.result.null_messages > 0; }))
      drawings.push_back(draw(plot_.chart(quantities_.null_messages)));
    page_.figures(drawings);
    section("Memory");
    page_.figures({draw(plot_.chart_with_sequential(quantities_.memory))});
  }

  // The settings whose workers are shown one by one: all if they are few.
  [[nodiscard]] std::vector<const StudyPoint*> featured_points() const {
    std::vector<const StudyPoint*> points;
    for (const StudyPoint& point : study_.points) {
      if (!point.is_base && !point.runs.empty()) points.push_back(&point);
    }
    const StudyPoint* best = best_point(study_);
    if (best == nullptr) return {};
    if (points.size() <= most_worker_charts) return points;
    points = {best};
    if (const StudyPoint& widest = widest_point(study_, *best); &widest != best) points.push_back(&widest);
    return points;
  }

  [[nodiscard]] std::string title_of(const std::string& subject, const StudyPoint& point) const {
    return fmt::format("{}: {}{}", labelled(subject, study_.predicted), setting_text(study_, point),
                       point.is_oversubscribed ? " (more threads than cores)" : "");
  }

  void add_time_spent() {
    section("Where the time went");
    if (!study_.predicted)
      page_.paragraph("From one profiled run of each setting, which is not included in the event rates.");
    std::vector<Drawing> drawings;
    for (const StudyPoint* point : featured_points()) {
      if (!point->profile) continue;
      BarChart chart{title_of("Time", *point),
                     "Worker",
                     "Share of its time (%)",
                     {time_share_names.begin(), time_share_names.end()}};
      for (const WorkerResult& worker : point->profile->workers) {
        StackedBar bar{std::to_string(chart.bars.size()), {}};
        for (const double share : time_shares({&worker, 1})) bar.values.push_back(100 * share);
        chart.bars.push_back(std::move(bar));
      }
      drawings.push_back(draw(chart));
    }
    page_.figures(drawings);

    std::vector<TableRow> rows{{"All workers of"}};
    rows[0].insert(rows[0].end(), time_share_names.begin(), time_share_names.end());
    for (const StudyPoint& point : study_.points) {
      if (point.is_base || !point.profile) continue;
      rows.push_back({setting_text(study_, point)});
      for (const double share : time_shares(point.profile->workers)) rows.back().push_back(percent_text(share));
    }
    page_.table(rows);
  }

  void add_blocks() {
    const StudyPoint* best = best_point(study_);
    if (best == nullptr) return;
    const StudyPoint& recommended = recommended_point(study_, *best);
    const StudyPoint& point = recommended.is_base ? *best : recommended;
    const Result& run = median_run(study_, point).result;
    section("What each worker did");
    page_.paragraph(
        fmt::format("With {}. A message is an event for another worker.", setting_text(study_, point)));
    if (uses_time_warp(point.settings.config.sync)) {
      page_.paragraph(
          "The net is that of Spolon, Santana and Santana (2000), with how often each block fired on all "
          "workers together. Cancel Msg and Rollback also count what a worker's own rollbacks cause.");
      page_.figures({draw_block_net(title_of("Blocks", point), run.workers)});
    }
    page_.table(workers_table(run));
  }

  void add_costs() {
    page_.heading("Costs of the virtual machine");
    page_.paragraph(study_.costs_origin);
    page_.table(costs_table(study_));
  }

  const StudyResults& study_;
  StudyPlot plot_;
  Quantities quantities_;
  HtmlPage page_;
};

}  // namespace

std::string study_report(const StudyResults& results) { return StudyPage(results).write(); }

void write_study(const ModelDescription& model, const StudyResults& study, const std::string& folder) {
  std::filesystem::create_directories(folder);
  write_whole_files(folder, {{"results.csv", results_csv(model, study)},
                             {"results.json", results_json(model, study)},
                             {"report.html", study_report(study)}});
}

}  // namespace weft::detail
