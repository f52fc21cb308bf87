#include "comparison_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "../study/comparison.hpp"
#include "benchmark_report.hpp"
#include "finding.hpp"
#include "html/text.hpp"
#include "quantities.hpp"
#include "tables.hpp"

namespace weft::detail {
namespace {

std::string change_name(Change change) {
  constexpr std::array names{"faster",
                             "slower",
                             "within the spread",
                             "with too few runs to tell",
                             "not comparable",
                             "too disturbed to tell"};
  return names.at(static_cast<std::size_t>(change));
}

class ComparisonPage {
 public:
  explicit ComparisonPage(std::span<const StoredStudy> studies)
      : studies_(studies), comparison_(compare_studies(studies)), page_("Weft: studies compared") {
    merge();
  }

  ComparisonReport write() && {
    ComparisonReport report{"", {}, settings_rows(), differing_rows()};
    for (std::size_t study = 1; study < studies_.size(); ++study) {
      const std::vector<std::string>& finding = report.findings.emplace_back(finding_about(study));
      page_.callout(HtmlPage::Tone::neutral, finding.front(), {finding.begin() + 1, finding.end()});
    }
    add_cautions();
    if (report.differences.size() > 1) {
      page_.heading("What differs");
      page_.table(report.differences, studies_.size() + 1);
    }
    if (!merged_.runs.empty()) add_charts();
    page_.heading("Every setting");
    page_.paragraph(
        "A study is faster or slower only if the 95% interval of the ratio excludes 1. That interval comes "
        "from "
        "the variation within each study, and a machine may vary more from one day to the next. Runs with "
        "different checksums committed different events, so their ratio does not show which machine or build "
        "is "
        "faster.");
    page_.table(report.settings, 3);
    page_.heading("Machines, builds and commands");
    page_.table(fact_rows(), studies_.size() + 1);
    report.html = page_.html();
    return report;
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

  [[nodiscard]] std::vector<std::string> finding_about(std::size_t study) const {
    std::vector<std::string> lines{fmt::format("Study {} against study {}", name_of(study), name_of(0))};
    for (const auto& [key, title, contrast] : comparison_.overall[study]) {
      const std::string bounds =
          contrast.is_conclusive() ? fmt::format(" (95% interval {})", bounds_text(contrast.ratio)) : "";
      lines.push_back(fmt::format("{}: {}, at {} times the rate{}.", title, change_name(contrast.change),
                                  figure_text(contrast.ratio.value), bounds));
    }
    std::map<Change, std::size_t> counts;
    for (const ComparedSetting& setting : comparison_.settings) {
      for (const ComparedPoint& point : setting.points) {
        if (point.study == study && point.contrast) ++counts[point.contrast->change];
      }
    }
    std::vector<std::string> parts;
    parts.reserve(counts.size());
    for (const auto& [change, count] : counts)
      parts.push_back(fmt::format("{} {}", count, change_name(change)));
    lines.push_back(parts.empty() ? "They share no setting."
                                  : fmt::format("Of the settings that they share: {}.", joined(parts, ", ")));
    return lines;
  }

  void add_cautions() {
    for (std::size_t study = 0; study < studies_.size(); ++study) {
      const StudyResults& results = studies_[study].results;
      if (results.predicted)
        page_.callout(HtmlPage::Tone::caution, "Study " + name_of(study) + " was not measured.", {});
      if (is_disturbed(results))
        page_.callout(HtmlPage::Tone::bad, "Study " + name_of(study) + " was disturbed.",
                      {disturbance_text(results)});
      if (!results.complete)
        page_.callout(HtmlPage::Tone::caution, "Study " + name_of(study) + " was interrupted.", {});
    }
  }

  void add_charts() {
    page_.heading("Speed");
    if (std::ranges::all_of(studies_,
                            [](const StoredStudy& study) { return study.results.workloads_version > 0; })) {
      page_.paragraph("A marker is a geometric mean, and its whiskers show the 95% interval.");
      return page_.figures(compared_scaling_charts(studies_));
    }
    page_.paragraph(
        "A marker is a median, and its whiskers reach the least and the greatest run. A speed-up is relative "
        "to the sequential run of the same study.");
    const Quantities quantities(merged_);
    const StudyPlot plot(merged_, "threads");
    page_.figures({draw(plot.chart(quantities.rate)), draw(speedup_chart(merged_)),
                   draw(plot.chart(quantities.rolled_back)), draw(plot.chart(quantities.memory))});
  }

  [[nodiscard]] std::vector<TableRow> settings_rows() const {
    std::vector<TableRow> rows{
        {"Setting", "Study", "Against the first", "Ratio", "95% interval", "Events/s", "Runs", "Speed-up"}};
    for (const ComparedSetting& setting : comparison_.settings) {
      for (const ComparedPoint& compared : setting.points) {
        const std::vector<StudyPoint>& points = studies_[compared.study].results.points;
        const StudyPoint& point = points[compared.point];
        const std::optional<Contrast>& contrast = compared.contrast;
        rows.push_back({&compared == &setting.points.front() ? comparison_.name_of(setting) : "",
                        name_of(compared.study) + (point.is_oversubscribed ? " (more threads than cores)" : ""),
                        contrast ? change_name(contrast->change) : "",
                        contrast ? figure_text(contrast->ratio.value) : "",
                        contrast && contrast->is_conclusive() ? bounds_text(contrast->ratio) : "",
                        figure_text(point.mean_rate.value), std::to_string(point.runs.size()),
                        figure_text(point.mean_rate.value / points[point.base].mean_rate.value)});
      }
    }
    return rows;
  }

  // A column for each study. A cell is empty if that study did not record the fact.
  [[nodiscard]] std::vector<TableRow> fact_rows() const {
    std::vector<TableRow> rows;
    for (std::size_t study = 0; study < studies_.size(); ++study) {
      const StudyResults& results = studies_[study].results;
      std::vector<TableRow> facts = provenance_rows(results.machine, results.build);
      facts.insert(facts.begin(), {TableRow{"Study", name_of(study)}, TableRow{"Model", results.model}});
      for (const FixedOption& option : comparison_.differences)
        facts.push_back(
            {"Option " + option.name, option.values[study].empty() ? "not given" : option.values[study]});
      facts.insert(facts.end(), {TableRow{"Date", results.date}, TableRow{"Command", results.command}});
      for (const TableRow& fact : facts) {
        auto row = std::ranges::find(rows, fact[0], [](const TableRow& cells) { return cells[0]; });
        if (row == rows.end()) row = rows.insert(row, TableRow(studies_.size() + 1));
        (*row)[0] = fact[0];
        (*row)[study + 1] = fact[1];
      }
    }
    return rows;
  }

  [[nodiscard]] std::vector<TableRow> differing_rows() const {
    std::vector<TableRow> rows = fact_rows();
    std::erase_if(rows, [](const TableRow& row) {
      std::set<std::string> values(row.begin() + 1, row.end());
      values.erase("");
      return values.size() < 2 || row[0] == "Date" || row[0] == "Command";
    });
    return rows;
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
