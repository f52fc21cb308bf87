#include "study_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "../formats/output/output_file.hpp"
#include "../study/result_files.hpp"
#include "block_net.hpp"
#include "figure_files.hpp"
#include "finding.hpp"
#include "flat_tables.hpp"
#include "html/text.hpp"
#include "quantities.hpp"
#include "tables.hpp"
#include "time_shares.hpp"

namespace weft::detail {
namespace {

// With more settings than this, per-worker charts are drawn only for the best and the one with the most
// threads.
constexpr std::size_t most_worker_charts = 4;
// The table that follows these charts has the figures of any further series.
constexpr std::size_t most_time_charts = 8;

class StudyPage {
 public:
  explicit StudyPage(const StudyResults& study)
      : study_(study),
        plot_(study),
        quantities_(study),
        page_(fmt::format("Weft {}: {}", study.predicted ? "prediction" : "study", study.model)) {}

  StudyPage& write() {
    add_finding();
    if (!study_.runs.empty()) add_charts();
    section("Every setting");
    page_.table(settings_table(study_));
    if (study_.predicted) add_costs();
    add_provenance(page_, study_.machine, study_.build, study_.command, study_.date);
    return *this;
  }

  [[nodiscard]] std::string html() const { return page_.html(); }
  [[nodiscard]] const std::vector<ChartWithData>& charts() const { return charts_; }

 private:
  void section(const std::string& title) { page_.heading(labelled(title, study_.predicted)); }

  template <class Chart = LineChart>
  void show(const std::vector<Chart>& charts) {
    std::vector<Drawing> drawings;
    drawings.reserve(charts.size());
    for (const Chart& chart : charts) drawings.push_back(charts_.emplace_back(with_data(chart)).drawing);
    page_.figures(drawings);
  }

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
    if (study_.seeds > 1)
      page_.paragraph(fmt::format("Each setting pools the runs of {} seeds.", study_.seeds));
    const auto full_efficiency = [](const StudyPoint&) { return 100; };
    show({plot_.chart_with_sequential(quantities_.rate), speedup_chart(study_),
          plot_.chart_with_ideal(quantities_.efficiency, full_efficiency)});
    if (std::ranges::any_of(study_.points, [](const StudyPoint& point) { return point.limit.has_value(); })) {
      page_.paragraph(
          "The ceiling is the speed-up that the model's critical path allows, if running in parallel costs "
          "nothing. Where it lies on the ideal line, the model has parallelism enough.");
    }
    if (!study_.per_thread.empty()) {
      section("Weak scaling");
      page_.paragraph(fmt::format(
          "The model grows with the threads, through --{}. The speed-ups above compare with a sequential run "
          "of "
          "the same size. This chart compares each thread with the sequential run of one thread's size.",
          joined(study_.per_thread, " and --")));
      show({plot_.chart_with_ideal(quantities_.weak_efficiency, full_efficiency)});
    }
    section("Rollbacks");
    show({plot_.chart(quantities_.rolled_back), plot_.chart(quantities_.rollbacks)});
    add_time_spent();
    if (study_.predicted) add_blocks();
    section("GVT");
    page_.paragraph("The lag is how far the workers' GVT is behind the true one, on average.");
    std::vector<LineChart> charts{plot_.chart(quantities_.lag_time), plot_.chart(quantities_.lag_events),
                                  plot_.chart(quantities_.gvt_messages)};
    if (std::ranges::any_of(study_.runs, [](const StudyRun& run) { return run.result.null_messages > 0; }))
      charts.push_back(plot_.chart(quantities_.null_messages));
    show(charts);
    section("Memory");
    show({plot_.chart_with_sequential(quantities_.memory)});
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
    std::vector<BarChart> charts = plot_.time_charts();
    if (charts.size() > most_time_charts) charts.resize(most_time_charts);
    for (const StudyPoint* point : featured_points()) {
      if (!point->profile) continue;
      BarChart& chart =
          charts.emplace_back(time_chart(title_of("Time", *point), "Worker", "Share of its time (%)"));
      for (const WorkerResult& worker : point->profile->workers)
        chart.bars.push_back(time_bar(std::to_string(chart.bars.size()), {&worker, 1}));
    }
    show(charts);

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
      charts_.push_back({draw_block_net(title_of("Blocks", point), run.workers), ""});
      page_.figures({charts_.back().drawing});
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
  std::vector<ChartWithData> charts_;
};

}  // namespace

std::string study_report(const StudyResults& results) { return StudyPage(results).write().html(); }

void write_study(const ModelDescription& model, const StudyResults& study, const std::string& folder) {
  std::filesystem::create_directories(folder);
  StudyPage page(study);
  write_whole_files(folder, {{"results.csv", results_csv(model, study)},
                             {"results.json", results_json(model, study)},
                             {"report.html", page.write().html()},
                             {"points.csv", points_csv(study)},
                             {"workers.csv", workers_csv(study)}});
  write_figure_files(std::filesystem::path(folder) / "figures", page.charts());
}

}  // namespace weft::detail
