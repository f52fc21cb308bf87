#include "sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

#include <weft/api/errors.hpp>
#include "../../report/study_report.hpp"
#include "../../study/result_files.hpp"
#include "../../study/value_list.hpp"
#include "../terminal/console.hpp"
#include "../terminal/interrupt_guard.hpp"
#include "../terminal/progress_line.hpp"
#include "../terminal/study_table.hpp"
#include "../terminal/units.hpp"

namespace weft::detail {
namespace {

// PHOLD's --work takes real time, which a prediction sees only by measuring the cost of an event.
bool event_cost_replaces_work(const Plan& plan, const ModelDescription& model) {
  const std::set<std::string>& given = plan.identity.given;
  return given.contains("--event-cost") && given.contains("--work") &&
         std::ranges::count(model.neutral_options, "work") > 0;
}

std::string sweep_footer(const Program& program, const SweepKind& kind, const std::string& model) {
  std::string text =
      "Every option of the model and the engine takes a list, such as 1,2,4 or 2,4,...,64. Write \\, for a "
      "comma\nwithin a value. After Ctrl-C, the same command resumes.\n\nExamples:";
  for (const std::string& example : kind.examples)
    text +=
        fmt::format("\n  {} {} {}{}{}", program.name, kind.name, model, example.empty() ? "" : " ", example);
  return text;
}

std::string sweep_progress_text(const SweepProgress& progress) {
  const std::string left = progress.seconds_left ? duration_text(*progress.seconds_left) + " left | " : "";
  return fmt::format("run {} of {} | {}{}", progress.finished + 1, progress.total, left, progress.activity);
}

Ending carry_out_sweep(const Program& program, const ModelDescription& model, const SweepRequest& sweep,
                       bool json) {
  Plan plan = plan_sweep(model, sweep);
  const std::string folder = sweep.folder.empty() ? default_folder(plan) : sweep.folder;
  const auto note = [&](const std::string& text) { complain(program.name, text); };
  if (event_cost_replaces_work(plan, model)) {
    const std::string text =
        "--event-cost is the whole cost of an event, so --work has no effect on the prediction";
    note("warning: " + text + "; leave out --event-cost to have the work measured");
    plan.study.costs_origin += " " + text + ".";
  }
  const InterruptGuard guard;
  const StudyResults study = run_with_progress(
      std::move(plan), folder, {.on_note = note, .is_interrupted = [&] { return guard.signal() != 0; }});
  write_study(model, study, folder);
  if (!study.complete) note("interrupted; the finished runs are saved, and the same command resumes");
  if (const auto& is_precise = sweep.stopping_rule.is_precise;
      study.complete && is_precise && !is_precise(study))
    note("--precision was not reached; the same command with a longer --time-limit adds more repeats");
  print(json
            ? results_json(model, study)
            : study_table(study) + files_text(folder) + "For plotting: points.csv, workers.csv and figures/\n");
  return {study.complete ? 0 : guard.signal()};
}

}  // namespace

Option out_option(std::string_view by_default) {
  return option("out", &SweepChoices::out, any_text({"DIR", "the name of a folder"}),
                fmt::format("Where the results and the report go; if not given, {}", by_default));
}

Option fresh_option() {
  return option("fresh", &SweepChoices::is_fresh, flag(),
                "Discard the runs that the folder holds, and run them again");
}

std::vector<Option> sweep_command_options(const ModelDescription& model, const SweepKind& kind) {
  std::vector<Option> options{
      option("repeat", &SweepChoices::repeat, whole_number(1, most_study_runs), kind.repeat_help),
      option("seeds", &SweepChoices::seeds, whole_number(1, most_study_runs),
             "Repeat each setting with so many consecutive seeds, and pool the runs"),
      option("per-thread", &SweepChoices::per_thread, any_text({"NAME=N", "a list such as lps=5000"}),
             "Weak scaling: set each of these options to N times the threads, as in lps=5000"),
      out_option(kind.name + "-MODEL-HASH"), fresh_option()};
  if (!kind.predicted) {
    options.push_back(option("precision", &SweepChoices::precision, percentage(),
                             "Repeat until every 95% interval is within this of its mean, or the time is up"));
    options.push_back(
        option("time-limit", &SweepChoices::time_limit, real_number("SECONDS", 0),
               "With --precision: add no repeat that would make the study take longer than this"));
  }
  return left_free_by(model, std::move(options));
}

SweepRequest read_sweep(const Program& program, const ModelDescription& model, const SweepKind& kind,
                        const Arguments& arguments) {
  const std::vector<Option> options = sweep_command_options(model, kind);
  const Settings settings = arguments.read(options, {.model = SweepChoices{}});
  const auto& choices = part_of<SweepChoices>(settings);
  SweepRequest sweep{.repeat = choices.repeat,
                     .predicted = kind.predicted,
                     .folder = choices.out,
                     .command = arguments.typed,
                     .program_version = program.version,
                     .is_fresh = choices.is_fresh,
                     .seeds = choices.seeds,
                     .per_thread = choices.per_thread,
                     .explains = true};
  if (const std::optional<double> precision = choices.precision) {
    sweep.stopping_rule = {[=](const StudyResults& study) { return has_precision(study, *precision); },
                           choices.time_limit};
  } else if (std::ranges::count(options, "time-limit", &Option::name) > 0 &&
             !arguments.values.at("time-limit").empty()) {
    throw ConfigError("--time-limit needs --precision, since only that adds repeats");
  }
  for (const Option& option : sweep_options(model, kind.predicted)) {
    std::vector<std::string> lists = arguments.values.at(option.name);
    lists.erase(std::unique(lists.begin(), lists.end()), lists.end());
    for (const std::string& list : lists) sweep.axes.push_back(read_axis(option, list));
  }
  return sweep;
}

SweepHooks with_progress(SweepHooks hooks, ProgressLine& line) {
  if (ProgressLine::is_visible())
    hooks.on_progress = [&](const SweepProgress& progress) { line.show(sweep_progress_text(progress)); };
  hooks.on_note = [&line, note = hooks.on_note](const std::string& text) {
    line.erase();
    note(text);
  };
  return hooks;
}

StudyResults run_with_progress(Plan plan, const std::string& folder, SweepHooks hooks) {
  ProgressLine line;
  return run_plan(std::move(plan), folder, with_progress(std::move(hooks), line));
}

std::string files_text(const std::string& folder) {
  return fmt::format("\nWrote results.csv, results.json and report.html in {}\n", folder);
}

Command sweep_command(const Program& program, const SweepKind& kind) {
  const auto groups_of = [&](const ModelDescription& model) {
    std::vector<OptionGroup> groups{{"Options", sweep_command_options(model, kind), {.model = SweepChoices{}}}};
    for (const OptionGroup& group : kind.groups)
      groups.push_back({group.title, left_free_by(model, group.options)});
    std::ranges::move(option_groups(model), std::back_inserter(groups));
    return groups;
  };
  const auto carry_out = [kind](const Program& owner, const ModelDescription& model,
                                const Arguments& arguments) {
    return carry_out_sweep(owner, model, read_sweep(owner, model, kind, arguments), arguments.json);
  };
  return for_each_model(program, {.name = kind.name,
                                  .help = kind.help,
                                  .example = kind.overview,
                                  .footer = std::bind_front(sweep_footer, std::cref(program), std::cref(kind)),
                                  .json_help = "Print results.json in place of the table",
                                  .groups = groups_of,
                                  .carry_out = carry_out});
}

}  // namespace weft::detail
