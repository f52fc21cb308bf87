// `weft report`: the report of a stored study or experiment, or one that compares several.
#include <fmt/format.h>

#include <filesystem>

#include <weft/api/errors.hpp>
#include "../../experiment/files.hpp"
#include "../../formats/output/output_file.hpp"
#include "../../report/benchmark_report.hpp"
#include "../../report/comparison_report.hpp"
#include "../../report/experiment_report.hpp"
#include "../../report/html/text.hpp"
#include "../../report/study_report.hpp"
#include "../../study/comparison_json.hpp"
#include "../terminal/console.hpp"
#include "../terminal/experiment_text.hpp"
#include "../terminal/results_text.hpp"
#include "commands.hpp"
#include "distinct_files.hpp"

namespace weft::detail {
namespace {

struct ReportChoices {
  std::string study;
  std::string out;
  std::optional<double> tolerance;
};

std::filesystem::path beside(const std::string& file, const char* name) {
  return std::filesystem::path(file).replace_filename(name);
}

void refuse_to_overwrite_results(const std::string& out, const std::string& file) {
  for (const std::filesystem::path& kept :
       {std::filesystem::path(file), beside(file, "results.csv"), beside(file, "runs.csv"),
        beside(file, "series.csv"), beside(file, "journal.jsonl")}) {
    refuse_to_replace("--out", out, "the results in", kept.string());
  }
}

std::string comparison_text(const ComparisonReport& report) {
  std::string text;
  for (const std::vector<std::string>& finding : report.findings) text += joined(finding, "\n  ") + "\n\n";
  text += terminal_table(report.settings, 3) + "\n";
  if (report.differences.size() > 1)
    text += "What differs:\n" + terminal_table(report.differences, report.differences.front().size()) + "\n";
  return text;
}

// One for each study except the first. A check that could never fail is refused.
std::vector<SlowdownCheck> check_studies(std::span<const StoredStudy> studies,
                                         const StudyComparison& comparison, double tolerance) {
  std::vector<SlowdownCheck> checks;
  for (std::size_t study = 1; study < studies.size(); ++study) {
    const SlowdownCheck& check = checks.emplace_back(check_for_slowdowns(comparison, study, tolerance));
    if (check.tested + check.disturbed > 0) continue;
    throw ConfigError(
        fmt::format("--fail-if-slower: {} and {} share no setting that commits the same events and has at "
                    "least two runs in each",
                    studies[0].name, studies[study].name));
  }
  return checks;
}

void explain_check(const Program& program, const std::string& name, const SlowdownCheck& check,
                   double tolerance) {
  for (const Slowdown& slowdown : check.slowdowns) {
    complain(program.name, fmt::format("{} is slower by more than {:g}%. {}: at most {} times the rate", name,
                                       100 * tolerance, slowdown.name, figure_text(slowdown.ratio.high)));
  }
  if (check.disturbed > 0) {
    complain(
        program.name,
        fmt::format("warning: {} of the {} figures of {} were not tested, because their runs were disturbed",
                    check.disturbed, check.disturbed + check.tested, name));
  }
}

// Writes the page, and prints `text` unless the page went to standard output.
void deliver(const std::string& out, const std::string& html, const std::string& text) {
  OutputFile file(out);
  file.write(html);
  file.commit();
  if (!is_standard_output(out)) print(text);
}

// Returns false, and does nothing, unless `path` holds an experiment.
bool report_experiment(const Program& program, const std::string& path, std::string out, bool json) {
  const std::string file = results_file_of(path);
  // A pipe cannot be read a second time, so it is taken to hold a study.
  if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored)) return false;
  const Value whole = parsed_results(file);
  const JsonPlace stored(whole, file);
  if (!is_experiment_summary(stored)) return false;
  const ExperimentSummary summary = read_summary(stored);
  if (out.empty()) out = beside(file, "report.html");
  refuse_to_overwrite_results(out, file);
  deliver(out, experiment_report(summary),
          json ? summary_json(summary) : fmt::format("{}\nWrote {}\n", experiment_text(summary), out));
  print_cautions(program.name, summary);
  return true;
}

Ending write_report(const Program& program, const std::vector<std::string>& paths, const ReportChoices& choices,
                    bool json) {
  if (paths.empty()) throw ConfigError("report needs the folder of a study; see --help");
  if (choices.tolerance && paths.size() < 2) throw ConfigError("--fail-if-slower needs two studies to compare");
  if (json && is_standard_output(choices.out))
    throw ConfigError("--json and --out would both write to standard output; give --out a file");
  if (paths.size() == 1 && report_experiment(program, paths.front(), choices.out, json)) return {};
  std::vector<StoredStudy> studies;
  studies.reserve(paths.size());
  for (const std::string& path : paths) studies.push_back(read_study(path));
  std::string out = choices.out;
  if (out.empty())
    out = studies.size() > 1 ? "comparison.html" : beside(studies.front().file, "report.html").string();
  for (const StoredStudy& study : studies) refuse_to_overwrite_results(out, study.file);
  const std::string wrote = fmt::format("Wrote {}\n", out);
  if (studies.size() == 1) {
    const StudyResults& study = studies.front().results;
    deliver(out, study.workloads_version > 0 ? benchmark_report(study) : study_report(study),
            json ? stored_json(studies.front()) : wrote);
    return {};
  }

  const StudyComparison comparison = compare_studies(studies);
  std::vector<SlowdownCheck> checks;
  if (choices.tolerance) checks = check_studies(studies, comparison, *choices.tolerance);
  const ComparisonReport report = comparison_report(studies);
  deliver(out, report.html,
          json ? comparison_json(studies, comparison, checks, report.differences)
               : comparison_text(report) + wrote);
  Ending ending;
  for (std::size_t index = 0; index < checks.size(); ++index) {
    explain_check(program, studies[index + 1].name, checks[index], *choices.tolerance);
    ending.found_slowdown |= !checks[index].slowdowns.empty();
  }
  return ending;
}

}  // namespace

Command report_command(const Program& program) {
  const Option study =
      option("study", &ReportChoices::study, any_text({"DIR...", "the name of a folder"}),
             "A study's folder, or its results.json. Each further study is compared with the first");
  const Option out = option("out", &ReportChoices::out, file_name(),
                            "If not given, report.html in the study's folder, or for several comparison.html");
  const Option tolerance =
      option("fail-if-slower", &ReportChoices::tolerance, percentage(true),
             "Exit with status 3 if a study is slower than the first by more than this, beyond doubt");
  const Settings defaults{.model = ReportChoices{}};
  const std::string example = fmt::format("\n  {} report old-machine new-machine", program.name);
  return {
      .name = "report",
      .help = "Write the report of a stored study or experiment again, or compare studies",
      .footer = fmt::format(
          "Examples:\n  {0} report my-study{1} --out both.html\n  {0} report before after --fail-if-slower 5%",
          program.name, example),
      .overview = example,
      .json_help = "Print the comparison as JSON, or for one study its results.json",
      .groups = {{"Options", {study, out, tolerance}, defaults, study.name, true}},
      .carry_out = [=, &program](const Arguments& arguments) {
        const Settings settings = arguments.read({out, tolerance}, defaults);
        return write_report(program, arguments.values.at(study.name), part_of<ReportChoices>(settings),
                            arguments.json);
      }};
}

}  // namespace weft::detail
