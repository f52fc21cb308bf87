#include "sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "../../report/study_report.hpp"
#include "../../study/plan.hpp"
#include "../../study/result_files.hpp"
#include "../../study/value_list.hpp"
#include "../terminal/console.hpp"
#include "../terminal/interrupt_guard.hpp"
#include "../terminal/progress_line.hpp"
#include "../terminal/study_table.hpp"
#include "../terminal/units.hpp"

namespace weft::detail {
namespace {

std::vector<Option> own_options(const SweepKind& kind) {
  return {option("repeat", &SweepChoices::repeat, whole_number(1, most_study_runs), kind.repeat_help),
          out_option(kind.name + "-MODEL-HASH")};
}

// `model` is what follows the command in the examples.
std::string sweep_footer(const Program& program, const SweepKind& kind, const std::string& model) {
  std::string text =
      "Every option of the model and the engine takes a list, such as 1,2,4 or 2,4,...,64. Write \\, for a "
      "comma\nwithin a value. After Ctrl-C, the same command resumes.\n\nExamples:";
  for (const std::string& example : kind.examples)
    text +=
        fmt::format("\n  {} {} {}{}{}", program.name, kind.name, model, example.empty() ? "" : " ", example);
  return text;
}

SweepRequest read_sweep(const ModelDescription& model, const SweepKind& kind, const Arguments& arguments) {
  const Settings settings = arguments.read(own_options(kind), {.model = SweepChoices{}});
  const auto& choices = part_of<SweepChoices>(settings);
  SweepRequest sweep{
      .repeat = choices.repeat, .predicted = kind.predicted, .folder = choices.out, .command = arguments.typed};
  for (const Option& option : sweep_options(model, kind.predicted)) {
    std::vector<std::string> lists = arguments.values.at(option.name);
    lists.erase(std::unique(lists.begin(), lists.end()), lists.end());
    for (const std::string& list : lists) sweep.axes.push_back(read_axis(option, list));
  }
  return sweep;
}

std::string sweep_progress_text(const SweepProgress& progress) {
  const std::string left = progress.seconds_left ? duration_text(*progress.seconds_left) + " left | " : "";
  return fmt::format("run {} of {} | {}{}", progress.finished + 1, progress.total, left, progress.activity);
}

StudyResults run_with_progress(Plan plan, const std::string& folder, SweepHooks hooks) {
  ProgressLine line;
  if (ProgressLine::is_visible())
    hooks.on_progress = [&](const SweepProgress& progress) { line.show(sweep_progress_text(progress)); };
  hooks.on_note = [&line, note = hooks.on_note](const std::string& text) {
    line.erase();
    note(text);
  };
  return run_plan(std::move(plan), folder, hooks);
}

Ending carry_out_sweep(const Program& program, const ModelDescription& model, const SweepRequest& sweep,
                       bool json) {
  Plan plan = plan_sweep(model, sweep);
  const std::string folder = sweep.folder.empty() ? default_folder(plan) : sweep.folder;
  const auto note = [&](const std::string& text) { complain(program.name, text); };
  const InterruptGuard guard;
  const StudyResults study = run_with_progress(
      std::move(plan), folder, {.on_note = note, .is_interrupted = [&] { return guard.signal() != 0; }});
  write_study(model, study, folder);
  if (!study.complete) note("interrupted; the finished runs are saved, and the same command resumes");
  print(json ? results_json(model, study) : study_table(study) + files_text(folder));
  return {study.complete ? 0 : guard.signal()};
}

}  // namespace

Option out_option(std::string_view by_default) {
  return option("out", &SweepChoices::out, any_text({"DIR", "the name of a folder"}),
                fmt::format("Where the results and the report go; if not given, {}", by_default));
}

std::string files_text(const std::string& folder) {
  return fmt::format("\nWrote results.csv, results.json and report.html in {}\n", folder);
}

Command sweep_command(const Program& program, const SweepKind& kind) {
  Command command{.name = kind.name,
                  .help = kind.help,
                  .footer = sweep_footer(program, kind, "MODEL"),
                  .overview = fmt::format("\n  {} {} MODEL {}", program.name, kind.name, kind.overview)};
  for (const ModelDescription& model : program.models) {
    std::vector<OptionGroup> groups{{"Options", own_options(kind), {.model = SweepChoices{}}}};
    std::ranges::copy(kind.groups, std::back_inserter(groups));
    std::ranges::move(option_groups(model), std::back_inserter(groups));
    command.models.push_back(
        {.name = model.name,
         .help = model.help,
         .footer = sweep_footer(program, kind, model.name + (model.input.empty() ? "" : " FILE")),
         .json_help = "Print results.json in place of the table",
         .groups = std::move(groups),
         .carry_out = [&program, &model, kind](const Arguments& arguments) {
           return carry_out_sweep(program, model, read_sweep(model, kind, arguments), arguments.json);
         }});
  }
  return command;
}

}  // namespace weft::detail
