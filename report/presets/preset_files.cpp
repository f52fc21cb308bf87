#include "preset_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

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
    page.callout(wording_of(claim).tone, verdict_text(claim, result),
                 {"The paper: " + claim.statement, found_text(claim, result),
                  fmt::format("It holds if {}.", claim.criterion)});
  }
  for (const std::string& note : result.evidence.notes) page.paragraph(note);
  page.figures(result.evidence.drawings);
  for (const std::vector<TableRow>& table : result.evidence.tables) page.table(table);
  for (const std::string& command : result.commands) page.code(command);
  if (result.calibrated) page.paragraph("These costs were calibrated here, and the verdicts depend on them.");
  for (const std::vector<TableRow>& table : result.costs) page.table(table);
}

}  // namespace

std::string preset_report(const PresetResults& results) {
  HtmlPage page("Weft preset: " + results.preset.name);
  std::vector<std::string> cautions;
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
  std::vector<TableRow> rows{{"The paper", "Here", "Verdict"}};
  for (const ExperimentResult& result : results.experiments) {
    for (const Claim& claim : result.evidence.claims)
      rows.push_back({claim.statement, claim.found, verdict_text(claim, result)});
  }
  page.table(rows, rows.front().size());
  for (const ExperimentResult& result : results.experiments) add_experiment(page, result);
  add_provenance(page, results.machine, results.build, results.command);
  return page.html();
}

// All runs of a preset have the same keys. A nested object becomes a cell of JSON, and lists are left out.
std::string preset_csv(const PresetResults& results) {
  std::string text;
  CsvWriter csv([&](std::string_view rows) { text += rows; });
  const auto write_row = [&](const Fields& run, bool is_header) {
    for (const Field& field : run) {
      if (!std::holds_alternative<List>(field.value)) csv.text(is_header ? field.key : to_text(field.value));
    }
    csv.end_row();
  };
  if (!results.runs.empty()) write_row(results.runs.front(), true);
  for (const Fields& run : results.runs) write_row(run, false);
  csv.flush();
  return text;
}

std::string preset_json(const PresetResults& results) {
  List claims;
  for (const ExperimentResult& result : results.experiments) {
    for (const Claim& claim : result.evidence.claims) {
      claims.emplace_back(Fields{{"experiment", result.title},
                                 {"claim", claim.statement},
                                 {"found", claim.found},
                                 {"criterion", claim.criterion},
                                 {"predicted", result.predicted},
                                 {"calibrated", result.calibrated},
                                 {"held", claim.verdict.kind == Verdict::Kind::held},
                                 {"verdict", std::string(wording_of(claim).key)},
                                 {"reason", claim.verdict.reason}});
    }
  }
  return to_json(Fields{{"format_version", preset_format_version},
                        {"command", results.command},
                        {"preset", results.preset.name},
                        {"complete", is_complete(results)},
                        {"cpu_model", results.machine.cpu_model},
                        {"usable_cores", std::uint64_t{results.machine.usable_cores}},
                        {"version", results.build.version},
                        {"warnings", List(results.warnings.begin(), results.warnings.end())},
                        {"claims", std::move(claims)},
                        {"runs", List(results.runs.begin(), results.runs.end())}}) +
         "\n";
}

std::string preset_summary(const PresetResults& results) {
  std::string text;
  for (const ExperimentResult& result : results.experiments) {
    for (const Claim& claim : result.evidence.claims) {
      text += fmt::format("{}\n  The paper: {}\n  {}\n\n", verdict_text(claim, result), claim.statement,
                          found_text(claim, result));
    }
  }
  return text + tally_text(results) + "\n";
}

}  // namespace weft::detail
