#include "experiment_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "../experiment/files.hpp"
#include "../formats/output/output_file.hpp"
#include "../formats/text/number.hpp"
#include "experiment_finding.hpp"
#include "html/charts.hpp"
#include "html/text.hpp"

namespace weft::detail {
namespace {

// These keep the page small and its charts readable. The data files have everything.
constexpr std::size_t most_charted_results = 48;
constexpr std::size_t most_chart_series = 14;
constexpr std::size_t most_bands = 7;  // They differ only in their colours.
constexpr std::size_t most_band_points = 250;
constexpr std::size_t most_estimate_rows = 5000;

ChartPoint interval_point(double x, const Estimate& estimate) {
  if (estimate.count < 2) return {x, estimate.mean};
  return {x, estimate.mean, estimate.low, estimate.high};
}

// Where each setting goes in a chart. The option with the most values is on the x axis, and each combination of
// the others is a series.
class SettingLayout {
 public:
  explicit SettingLayout(const ExperimentSummary& summary) : summary_(summary) {
    for (const std::string& option : summary.varied) {
      std::vector<std::string> values;
      for (const ExperimentRow& setting : summary.settings)
        position_in(values, shown_value(summary, setting, option));
      if (values.size() <= x_values_.size()) continue;
      x_option_ = option;
      x_values_ = std::move(values);
    }
    is_numeric_ = !x_values_.empty() && std::ranges::all_of(x_values_, [](const std::string& text) {
      return parse_number<double>(text).has_value();
    });
    if (x_values_.empty()) x_values_ = {summary.model};
    for (const ExperimentRow& setting : summary.settings) {
      const std::string value = x_option_.empty() ? summary.model : shown_value(summary, setting, x_option_);
      places_.push_back(
          {position_in(series_names_, series_name(setting)),
           is_numeric_ ? *parse_number<double>(value) : static_cast<double>(position_in(x_values_, value))});
    }
  }

  [[nodiscard]] std::size_t series_count() const { return series_names_.size(); }

  [[nodiscard]] LineChart chart(const std::string& name) const {
    LineChart chart{.title = name, .x_label = x_option_, .y_label = "mean", .fits_values = true};
    if (!is_numeric_) chart.x_names = x_values_;
    for (std::size_t series = 0; series < std::min(series_count(), most_chart_series); ++series)
      chart.series.push_back({series_names_[series]});
    for (std::size_t index = 0; index < places_.size(); ++index) {
      const std::map<std::string, Estimate>& estimates = summary_.settings[index].estimates;
      const auto [series, x] = places_[index];
      if (series < chart.series.size() && estimates.contains(name))
        chart.series[series].points.push_back(interval_point(x, estimates.at(name)));
    }
    return chart;
  }

 private:
  struct Place {
    std::size_t series;
    double x;
  };

  // Adds `text` if it is new.
  static std::size_t position_in(std::vector<std::string>& texts, const std::string& text) {
    const auto position = static_cast<std::size_t>(std::ranges::find(texts, text) - texts.begin());
    if (position == texts.size()) texts.push_back(text);
    return position;
  }

  [[nodiscard]] std::string series_name(const ExperimentRow& setting) const {
    std::vector<std::string> parts;
    for (const std::string& option : summary_.varied) {
      if (option != x_option_)
        parts.push_back(fmt::format("{}={}", option, shown_value(summary_, setting, option)));
    }
    return parts.empty() ? "mean and 95% interval" : joined(parts, " ");
  }

  const ExperimentSummary& summary_;
  std::string x_option_;
  std::vector<std::string> x_values_;
  bool is_numeric_ = false;
  std::vector<std::string> series_names_;
  std::vector<Place> places_;  // One for each setting.
};

LineChart chart_over_time(const ExperimentSummary& summary, const std::string& name) {
  LineChart chart{
      .title = name + " over time", .x_label = "simulated time", .y_label = "mean", .fits_values = true};
  for (std::size_t index = 0; index < std::min(summary.settings.size(), most_bands); ++index) {
    const ExperimentRow& setting = summary.settings[index];
    ChartSeries& series =
        chart.series.emplace_back(ChartSeries{.name = setting_label(summary, setting), .is_band = true});
    if (!setting.series.contains(name)) continue;
    const std::vector<Estimate>& estimates = setting.series.at(name);
    const std::size_t stride = 1 + estimates.size() / most_band_points;
    for (std::size_t sample = 0; sample < estimates.size(); ++sample) {
      if (sample % stride == 0 || sample + 1 == estimates.size())
        series.points.push_back(interval_point(setting.times[sample], estimates[sample]));
    }
    if (summary.warmups[index] > 0) chart.x_rules.push_back(summary.warmups[index]);
  }
  chart.rule_meaning = "end of the warm-up";
  return chart;
}

class ExperimentPage {
 public:
  explicit ExperimentPage(const ExperimentSummary& summary)
      : summary_(summary), page_("Weft experiment: " + summary.model) {}

  std::string write() && {
    const Finding finding = experiment_finding(summary_);
    page_.callout(HtmlPage::Tone::neutral, finding.headline, finding.details);
    for (const Finding& caution : experiment_cautions(summary_))
      page_.callout(HtmlPage::Tone::caution, caution.headline, caution.details);
    if (!summary_.names.empty()) {
      add_table();
      add_charts();
      if (std::ranges::any_of(summary_.settings, [](const ExperimentRow& row) { return !row.times.empty(); }))
        add_time_series();
    }
    add_options();
    return page_.html();
  }

 private:
  void add_table() {
    page_.heading("Estimates");
    EstimatesTable table = estimates_table(summary_);
    page_.paragraph(joined(table.legend, " "));
    if (table.rows.size() > most_estimate_rows + 1) {
      page_.paragraph(fmt::format("These are the first {} rows. results.json has all.", most_estimate_rows));
      table.rows.resize(most_estimate_rows + 1);
    }
    page_.table(table.rows, table.text_columns);
  }

  void add_charts() {
    page_.heading(summary_.varied.empty() ? "Each result"
                                          : "Each result against " + joined(summary_.varied, " and "));
    page_.paragraph(
        "A marker is a mean, and its whiskers are its 95% confidence interval. Two settings can differ beyond "
        "doubt even if their whiskers overlap, because their runs are compared in pairs. The vertical axes do "
        "not always start at 0.");
    const SettingLayout layout(summary_);
    add_figures(layout.series_count(), most_chart_series,
                [&](const std::string& name) { return layout.chart(name); });
  }

  void add_time_series() {
    page_.heading("Each result over time");
    page_.paragraph(
        "A line is the mean over the replications, and its band is the 95% confidence interval at each time. "
        "If "
        "an average keeps drifting in one direction after the warm-up, the warm-up was too short, or the model "
        "has no steady state.");
    add_figures(summary_.settings.size(), most_bands,
                [&](const std::string& name) { return chart_over_time(summary_, name); });
  }

  void add_figures(std::size_t series, std::size_t most_series,
                   const std::function<LineChart(const std::string&)>& chart_of) {
    if (series > most_series)
      page_.paragraph(fmt::format("Each chart shows only the first {} of {} series.", most_series, series));
    if (summary_.names.size() > most_charted_results) {
      page_.paragraph(fmt::format("Only the first {} of {} results have a chart. Choose others with --results.",
                                  most_charted_results, summary_.names.size()));
    }
    std::vector<Drawing> drawings;
    for (std::size_t index = 0; index < std::min(summary_.names.size(), most_charted_results); ++index)
      drawings.push_back(draw(chart_of(summary_.names[index])));
    page_.figures(drawings);
  }

  void add_options() {
    page_.heading("Options and command");
    std::vector<TableRow> rows;
    for (const Field& option : summary_.configs.front()) {
      if (option.key == "seed_text" || std::holds_alternative<std::monostate>(option.value)) continue;
      const std::string text = to_text(option.value);
      const bool is_shared = std::ranges::all_of(summary_.configs, [&](const Fields& config) {
        const auto found = std::ranges::find(config, option.key, &Field::key);
        return found != config.end() && to_text(found->value) == text;
      });
      rows.push_back({option.key, is_shared ? text : "depends on the setting"});
    }
    rows.push_back({"Weft", summary_.weft_version});
    page_.facts(rows);
    page_.code(summary_.command);
  }

  const ExperimentSummary& summary_;
  HtmlPage page_;
};

}  // namespace

std::string experiment_report(const ExperimentSummary& summary) { return ExperimentPage(summary).write(); }

std::string write_experiment(const FinishedExperiment& experiment, const std::string& folder) {
  std::vector<WholeFile> files;
  files.push_back({"runs.csv", runs_csv(experiment.runs())});
  const bool has_series = experiment.plan.design.sample_every.has_value();
  if (has_series) files.push_back({"series.csv", series_csv(experiment.runs())});
  files.push_back({"results.json", summary_json(experiment.summary)});
  files.push_back({"report.html", experiment_report(experiment.summary)});
  write_whole_files(folder, files);
  // The experiment that was discarded may have had one.
  if (std::error_code ignored; experiment.plan.design.is_fresh && !has_series)
    std::filesystem::remove(std::filesystem::path(folder) / "series.csv", ignored);
  return fmt::format("runs.csv, {}results.json and report.html", has_series ? "series.csv, " : "");
}

}  // namespace weft::detail
