// `weft report`: the report of a stored study, or one that compares several.
#include <fmt/format.h>

#include <filesystem>

#include <weft/api/errors.hpp>
#include "../../formats/output/output_file.hpp"
#include "../../report/comparison_report.hpp"
#include "../../report/study_report.hpp"
#include "../terminal/console.hpp"
#include "commands.hpp"

namespace weft::detail {
namespace {

struct ReportChoices {
  std::string study;
  std::string out;
};

std::filesystem::path beside(const StoredStudy& study, const char* name) {
  return std::filesystem::path(study.file).replace_filename(name);
}

void refuse_to_overwrite_results(const std::string& out, const StoredStudy& study) {
  for (const std::filesystem::path& kept :
       {std::filesystem::path(study.file), beside(study, "results.csv"), beside(study, "journal.jsonl")}) {
    if (std::error_code ignored; std::filesystem::equivalent(out, kept, ignored))
      throw ConfigError(fmt::format("--out: the report would replace {}; choose another file", kept.string()));
  }
}

Ending write_report(const std::vector<std::string>& paths, std::string out) {
  if (paths.empty()) throw ConfigError("report needs the folder of a study; see --help");
  std::vector<StoredStudy> studies;
  studies.reserve(paths.size());
  for (const std::string& path : paths) studies.push_back(read_study(path));
  const bool compares = studies.size() > 1;
  if (out.empty()) out = compares ? "comparison.html" : beside(studies.front(), "report.html").string();
  for (const StoredStudy& study : studies) refuse_to_overwrite_results(out, study);

  const ComparisonReport report =
      compares ? comparison_report(studies) : ComparisonReport{study_report(studies.front().results), {}};
  OutputFile file(out);
  file.write(report.html);
  file.commit();
  if (is_standard_output(out)) return {};
  for (const std::string& finding : report.findings) print(finding + "\n");
  print(fmt::format("Wrote {}\n", out));
  return {};
}

}  // namespace

Command report_command(const Program& program) {
  const Option study =
      option("study", &ReportChoices::study, any_text({"DIR...", "the name of a folder"}),
             "A study's folder, or its results.json. Each further study is compared with the first");
  const Option out = option("out", &ReportChoices::out, file_name(),
                            "If not given, report.html in the study's folder, or for several comparison.html");
  const Settings defaults{.model = ReportChoices{}};
  const std::string example = fmt::format("\n  {} report old-machine new-machine", program.name);
  return {.name = "report",
          .help = "Write a stored study's report again, or compare studies",
          .footer = fmt::format("Examples:\n  {} report my-study{} --out both.html", program.name, example),
          .overview = example,
          .groups = {{"Options", {study, out}, defaults, study.name, true}},
          .carry_out = [=](const Arguments& arguments) {
            const Settings settings = arguments.read({out}, defaults);
            return write_report(arguments.values.at(study.name), part_of<ReportChoices>(settings).out);
          }};
}

}  // namespace weft::detail
