#include "preset_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "../../study/result_files.hpp"
#include "../plot.hpp"
#include "../tables.hpp"

namespace weft::detail {
namespace {

// Increase it when a key is removed or changes its meaning, but not when one is added.
constexpr std::uint64_t preset_format_version = 1;

bool is_complete(const PresetResults& results) {
  return results.experiments.size() == results.preset.experiments.size();
}

struct VerdictWording {
  const char* text;
  const char* key;
  HtmlPage::Tone tone;
};

VerdictWording wording_of(const Claim& claim) {
  if (claim.verdict.kind == Verdict::Kind::held) return {"Held", "held", HtmlPage::Tone::good};
  if (claim.verdict.kind == Verdict::Kind::did_not_hold)
    return {"Did not hold", "did_not_hold", HtmlPage::Tone::bad};
  return {"Cannot tell", "cannot_tell", HtmlPage::Tone::caution};
}

std::string verdict_text(const Claim& claim, const ExperimentResult& result) {
  return labelled(wording_of(claim).text, result.predicted);
}

std::string statement_text(const Claim& claim) {
  return fmt::format("The paper ({}): {}", claim.source, claim.statement);
}

std::string found_text(const Claim& claim, const ExperimentResult& result) {
  std::string text = (result.predicted ? "Predicted: " : "Measured: ") + claim.found;
  if (!claim.verdict.reason.empty()) text += fmt::format(" One cannot tell, because {}.", claim.verdict.reason);
  return text;
}

std::string tally_text(const PresetResults& results) {
  using enum Verdict::Kind;
  std::multiset<Verdict::Kind> kinds;
  for (const ExperimentResult& result : results.experiments) {
    for (const Claim& claim : result.evidence.claims) kinds.insert(claim.verdict.kind);
  }
  std::string text =
      fmt::format("{} of {} claims of {} held, {} did not, and {} could not be decided.", kinds.count(held),
                  kinds.size(), results.preset.paper, kinds.count(did_not_hold), kinds.count(cannot_tell));
  if (!is_complete(results)) {
    text += fmt::format(" The preset was interrupted after {} of {} experiments.", results.experiments.size(),
                        results.preset.experiments.size());
  }
  return text;
}

void add_experiment(HtmlPage& page, const ExperimentResult& result) {
  page.heading(labelled(result.title, result.predicted));
  for (const Claim& claim : result.evidence.claims) {
    page.callout(
        wording_of(claim).tone, verdict_text(claim, result),
        {statement_text(claim), found_text(claim, result), fmt::format("It holds if {}.", claim.criterion)});
  }
  for (const std::string& note : result.evidence.notes) page.paragraph(note);
  std::vector<Drawing> drawings = result.evidence.drawings;
  for (const LineChart& chart : result.evidence.charts) drawings.push_back(draw(chart));
  page.figures(drawings);
  for (const std::vector<TableRow>& table : result.evidence.tables) page.table(table);
  for (const std::string& command : result.commands) page.code(command);
  if (result.calibrated) page.paragraph("These costs were calibrated here, and the verdicts depend on them.");
  for (const std::vector<TableRow>& table : result.costs) page.table(table);
}

// First come the run's own keys, without its lists and with a nested object as one cell of JSON. Then each
// parameter, option, cost and GVT statistic has a cell of its own.
Fields preset_row(const Fields& run) {
  Fields row;
  for (const Field& field : run) {
    if (!std::holds_alternative<List>(field.value) && field.key != "parameters")
      row.push_back({field.key, to_text(field.value)});
  }
  const auto add_members = [&](const std::string& object, const std::string& prefix) {
    for (const auto& [key, value] : std::get<Fields>(std::ranges::find(run, object, &Field::key)->value)) {
      const bool is_taken = std::ranges::count(row, prefix + key, &Field::key) > 0;
      if (key != "seed_text")
        row.push_back({is_taken ? fmt::format("{}.{}", object, key) : prefix + key, value});
    }
  };
  add_members("parameters", "");
  add_members("config", "");
  add_members("costs_ns", "cost_ns_");
  add_members("gvt", "gvt_");
  return row;
}

Fields chart_fields(const std::string& experiment, const LineChart& chart) {
  List all_series;
  for (const ChartSeries& series : chart.series) {
    List points;
    for (const ChartPoint& point : series.points) {
      const Value x =
          chart.x_names.empty() ? Value(point.x) : chart.x_names.at(static_cast<std::size_t>(point.x));
      points.emplace_back(Fields{{"x", x}, {"y", point.y}, {"low", point.low}, {"high", point.high}});
    }
    all_series.emplace_back(Fields{{"name", series.name}, {"points", std::move(points)}});
  }
  return {{"experiment", experiment},
          {"title", chart.title},
          {"x_label", chart.x_label},
          {"y_label", chart.y_label},
          {"series", std::move(all_series)}};
}

Fields table_fields(const std::string& experiment, const std::vector<TableRow>& table) {
  List rows;
  for (const TableRow& row : table) rows.emplace_back(List(row.begin(), row.end()));
  return {{"experiment", experiment}, {"rows", std::move(rows)}};
}

}  // namespace

std::string preset_report(const PresetResults& results) {
  HtmlPage page("Weft preset: " + results.preset.name);
  std::vector<std::string> cautions;
  if (!results.is_full) cautions.push_back(results.preset.reduction);
  if (std::ranges::any_of(results.experiments, &ExperimentResult::predicted)) {
    cautions.emplace_back(
        "Results marked as predicted come from a virtual machine that charges a cost for each action. It does "
        "not model memory bandwidth or shared caches.");
  }
  cautions.emplace_back(
      "A verdict says whether a claim carries over to Weft, not whether the paper was right.");
  cautions.emplace_back(
      "A figure is the median over seeds and repeats, with the least and the greatest in brackets or as "
      "whiskers.");
  page.callout(HtmlPage::Tone::neutral, tally_text(results), cautions);
  if (!results.warnings.empty())
    page.callout(HtmlPage::Tone::caution, "Read these verdicts with care", results.warnings);
  std::vector<TableRow> rows{{"Source", "The paper", "Here", "Verdict"}};
  for (const ExperimentResult& result : results.experiments) {
    for (const Claim& claim : result.evidence.claims)
      rows.push_back({claim.source, claim.statement, claim.found, verdict_text(claim, result)});
  }
  page.table(rows, rows.front().size());
  for (const ExperimentResult& result : results.experiments) add_experiment(page, result);
  add_provenance(page, results.machine, results.build, results.command);
  return page.html();
}

// Runs differ in their keys, so there is a column for every key that any run has.
std::string preset_csv(const PresetResults& results) {
  if (results.runs.empty()) return {};
  Fields columns;
  std::vector<Fields> rows;
  rows.reserve(results.runs.size());
  for (const Fields& run : results.runs) {
    Fields& row = rows.emplace_back();
    for (Field& cell : preset_row(run)) {
      const std::size_t column = std::ranges::find(columns, cell.key, &Field::key) - columns.begin();
      if (column == columns.size()) columns.push_back({cell.key, {}});
      row.resize(columns.size());
      row[column] = std::move(cell);
    }
  }
  for (Fields& row : rows) row.resize(columns.size());
  return csv_of_rows(columns, rows);
}

std::string preset_json(const PresetResults& results) {
  List claims;
  List charts;
  List tables;
  for (const ExperimentResult& result : results.experiments) {
    for (const LineChart& chart : result.evidence.charts)
      charts.emplace_back(chart_fields(result.title, chart));
    for (const std::vector<TableRow>& table : result.evidence.tables)
      tables.emplace_back(table_fields(result.title, table));
    for (const Claim& claim : result.evidence.claims) {
      claims.emplace_back(Fields{{"experiment", result.title},
                                 {"source", claim.source},
                                 {"claim", claim.statement},
                                 {"found", claim.found},
                                 {"criterion", claim.criterion},
                                 {"predicted", result.predicted},
                                 {"calibrated", result.calibrated},
                                 {"disturbed", result.disturbed},
                                 {"held", claim.verdict.kind == Verdict::Kind::held},
                                 {"verdict", std::string(wording_of(claim).key)},
                                 {"reason", claim.verdict.reason}});
    }
  }
  return to_json(Fields{{"format_version", preset_format_version},
                        {"command", results.command},
                        {"preset", results.preset.name},
                        {"complete", is_complete(results)},
                        {"full", results.is_full},
                        {"cpu_model", results.machine.cpu_model},
                        {"usable_cores", std::uint64_t{results.machine.usable_cores}},
                        {"version", results.build.version},
                        {"warnings", List(results.warnings.begin(), results.warnings.end())},
                        {"claims", std::move(claims)},
                        {"charts", std::move(charts)},
                        {"tables", std::move(tables)},
                        {"runs", List(results.runs.begin(), results.runs.end())}}) +
         "\n";
}

std::string preset_summary(const PresetResults& results) {
  std::string text;
  for (const ExperimentResult& result : results.experiments) {
    for (const Claim& claim : result.evidence.claims) {
      text += fmt::format("{}\n  {}\n  {}\n\n", verdict_text(claim, result), statement_text(claim),
                          found_text(claim, result));
    }
  }
  if (!results.is_full) text += results.preset.reduction + "\n";
  return text + tally_text(results) + "\n";
}

}  // namespace weft::detail
