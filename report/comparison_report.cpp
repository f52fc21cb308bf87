#include "comparison_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "../study/comparison.hpp"
#include "html/text.hpp"
#include "quantities.hpp"
#include "tables.hpp"

namespace weft::detail {
namespace {

// In the order of `Change`.
constexpr std::array change_names{"faster", "slower", "within the spread", "with too few runs to tell",
                                  "of other events"};

class ComparisonPage {
 public:
  explicit ComparisonPage(std::span<const StoredStudy> studies)
      : studies_(studies), comparison_(compare_studies(studies)), page_("Weft: studies compared") {
    merge();
  }

  ComparisonReport write() && {
    std::vector<std::string> findings;
    for (std::size_t study = 1; study < studies_.size(); ++study) findings.push_back("Study " + finding(study));
    page_.callout(HtmlPage::Tone::neutral, fmt::format("Each study is compared with study {}.", name_of(0)),
                  findings);
    add_cautions();
    if (!merged_.runs.empty()) add_charts();
    add_settings();
    add_studies();
    return {page_.html(), findings};
  }

 private:
  // The number distinguishes studies with the same name.
  [[nodiscard]] std::string name_of(std::size_t study) const {
    return labelled(fmt::format("{} ({})", study + 1, studies_[study].name), studies_[study].results.predicted);
  }

  // Merges all the studies into one, in which "study" is a varied option.
  void merge() {
    merged_.varied = comparison_.varied;
    merged_.varied.emplace_back("study");
    std::vector<std::size_t> offsets;
    for (const StoredStudy& study : studies_) {
      const std::size_t offset = offsets.emplace_back(merged_.points.size());
      for (const StudyPoint& point : study.results.points) {
        // Marked as a base, and so not drawn, unless it turns out to have runs.
        merged_.points.push_back({.values = std::vector<std::string>(merged_.varied.size()),
                                  .settings = point.settings,
                                  .is_base = true,
                                  .base = point.base + offset,
                                  .is_oversubscribed = point.is_oversubscribed});
      }
      for (const StudyRun& run : study.results.runs)
        merged_.runs.push_back({run.point + offset, 0, run.result});
    }
    for (const ComparedSetting& setting : comparison_.settings) {
      for (const ComparedPoint& compared : setting.points) {
        StudyPoint& point = merged_.points[offsets[compared.study] + compared.point];
        point.values = setting.values;
        point.values.push_back(name_of(compared.study));
        point.is_base = setting.is_base;
      }
    }
    summarise(merged_);
  }

  [[nodiscard]] std::string finding(std::size_t study) const {
    std::array<std::size_t, change_names.size()> counts{};
    std::size_t shared = 0;
    double logs = 0;
    for (const ComparedSetting& setting : comparison_.settings) {
      for (const ComparedPoint& point : setting.points) {
        if (point.study != study || !point.change) continue;
        ++counts.at(static_cast<std::size_t>(*point.change));
        ++shared;
        logs += std::log(point.ratio);
      }
    }
    if (shared == 0) return name_of(study) + " shares no setting with the first.";
    std::vector<std::string> parts;
    for (std::size_t change = 0; change < counts.size(); ++change) {
      if (counts.at(change) > 0)
        parts.push_back(fmt::format("{} {}", counts.at(change), change_names.at(change)));
    }
    return fmt::format(
        "{} has {} times the rate of the first, as a geometric mean. Of the settings that they share: {}.",
        name_of(study), figure_text(std::exp(logs / static_cast<double>(shared))), joined(parts, ", "));
  }

  void add_cautions() {
    for (std::size_t study = 0; study < studies_.size(); ++study) {
      const StudyResults& results = studies_[study].results;
      if (results.predicted)
        page_.callout(HtmlPage::Tone::caution, "Study " + name_of(study) + " was not measured.", {});
      if (!results.complete)
        page_.callout(HtmlPage::Tone::caution, "Study " + name_of(study) + " was interrupted.", {});
    }
  }

  void add_charts() {
    page_.heading("Speed");
    page_.paragraph(
        "A marker is a median, and its whiskers reach the least and the greatest run. A speed-up is relative "
        "to the sequential run of the same study.");
    const Quantities quantities(merged_);
    const StudyPlot plot(merged_, "threads");
    page_.figures({draw(plot.chart(quantities.rate)), draw(speedup_chart(merged_)),
                   draw(plot.chart(quantities.rolled_back)), draw(plot.chart(quantities.memory))});
  }

  void add_settings() {
    page_.heading("Every setting");
    page_.paragraph(
        "A study is faster or slower only if its runs do not overlap those of the first, and the medians are "
        "further apart than the slowest and the fastest run of either. That spread is from within each study: "
        "a "
        "machine may vary more from one day to the next. Runs with different checksums committed different "
        "events, "
        "so their ratio does not show which machine or build is faster.");
    std::vector<TableRow> rows{{"Setting", "Study", "Against the first", "Ratio", "Events/s", "Slowest",
                                "Fastest", "Runs", "Speed-up"}};
    const StudyResults names{.varied = comparison_.varied};
    for (const ComparedSetting& setting : comparison_.settings) {
      const std::string name = setting_text(names, {.values = setting.values, .is_base = setting.is_base});
      for (const ComparedPoint& compared : setting.points) {
        const StudyPoint& point = studies_[compared.study].results.points[compared.point];
        rows.push_back({&compared == &setting.points.front() ? name : "",
                        name_of(compared.study) + (point.is_oversubscribed ? " (more threads than cores)" : ""),
                        compared.change ? change_names.at(static_cast<std::size_t>(*compared.change)) : "",
                        compared.change ? figure_text(compared.ratio) : "", figure_text(point.median_rate),
                        figure_text(point.min_rate), figure_text(point.max_rate),
                        std::to_string(point.runs.size()), figure_text(point.speedup)});
      }
    }
    page_.table(rows, 3);
  }

  void add_studies() {
    page_.heading("Machines, builds and the options that differ");
    std::vector<TableRow> rows;
    for (std::size_t study = 0; study < studies_.size(); ++study) {
      const StudyResults& results = studies_[study].results;
      std::vector<TableRow> facts = provenance_rows(results.machine, results.build);
      facts.insert(facts.begin(), {TableRow{"Study", name_of(study)}, TableRow{"Model", results.model}});
      for (const FixedOption& option : comparison_.differences)
        facts.push_back({"Option " + option.name, option.values[study]});
      facts.push_back({"Command", results.command});
      if (study == 0) rows = facts;
      for (std::size_t row = 0; study > 0 && row < rows.size(); ++row) rows[row].push_back(facts[row].back());
    }
    page_.table(rows, rows.front().size());
  }

  std::span<const StoredStudy> studies_;
  StudyComparison comparison_;
  StudyResults merged_;
  HtmlPage page_;
};

}  // namespace

ComparisonReport comparison_report(std::span<const StoredStudy> studies) {
  return ComparisonPage(studies).write();
}

}  // namespace weft::detail
