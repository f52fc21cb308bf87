#include "weft/cli/study_command.hpp"

#include <fmt/core.h>

#include <atomic>
#include <utility>

#include "weft/bench/output/output_file.hpp"
#include "weft/bench/presets/presets.hpp"
#include "weft/bench/report/study_report.hpp"
#include "weft/bench/study/plan.hpp"
#include "weft/bench/study/result_files.hpp"
#include "weft/cli/interrupt_guard.hpp"
#include "weft/cli/progress_line.hpp"
#include "weft/cli/study_table.hpp"
#include "weft/cli/units.hpp"

namespace weft::detail {
namespace {

std::string sweep_progress_text(const SweepProgress& progress) {
  const std::string left = progress.seconds_left ? duration_text(*progress.seconds_left) + " left | " : "";
  return fmt::format("run {} of {} | {}{}", progress.finished + 1, progress.total, left, progress.activity);
}

StudyResults run_with_progress(Plan plan, const std::string& folder, SweepHooks hooks) {
  ProgressLine line;
  if (ProgressLine::is_visible())
    hooks.on_progress = [&](const SweepProgress& progress) { line.show(sweep_progress_text(progress)); };
  return run_plan(std::move(plan), folder, hooks);
}

std::string files_text(const std::string& folder) {
  return fmt::format("\nWrote results.csv, results.json and report.html in {}\n", folder);
}

}  // namespace

StudyEnding execute_study(const StudyCommand& command, const std::function<void(const std::string&)>& note) {
  const ModelDescription& model = *command.model;
  Plan plan = plan_sweep(model, command.sweep);
  const std::string folder = command.sweep.folder.empty() ? default_folder(plan) : command.sweep.folder;
  std::atomic<bool> is_interrupted{false};
  const InterruptGuard guard([&] { is_interrupted = true; });
  const StudyResults study = run_with_progress(
      std::move(plan), folder, {.on_note = note, .is_interrupted = [&] { return is_interrupted.load(); }});
  write_study(model, study, folder);
  if (!study.complete) note("interrupted; the finished runs are saved, and the same command resumes");
  return {command.json ? results_json(model, study) : study_table(study) + files_text(folder), !study.complete};
}

StudyEnding execute_preset(const PresetCommand& command) {
  std::atomic<bool> is_interrupted{false};
  const InterruptGuard guard([&] { is_interrupted = true; });
  ProgressLine line;
  PresetRequest request{.name = command.name,
                        .folder = command.folder.empty() ? "preset-" + command.name : command.folder,
                        .command = command.typed,
                        .is_interrupted = [&] { return is_interrupted.load(); }};
  if (ProgressLine::is_visible()) {
    request.on_progress = [&](double share, const std::string& experiment) {
      line.show(fmt::format("{:.0f}% | {}", 100 * share, experiment));
    };
  }
  const std::string verdicts = run_preset(request);
  return {verdicts + files_text(request.folder), is_interrupted};
}

void write_study(const ModelDescription& model, const StudyResults& study, const std::string& folder) {
  write_result_files(model, study, folder);
  write_whole_file(std::filesystem::path(folder) / "report.html", study_report(study));
}

}  // namespace weft::detail
