// `weft run`: one simulation, with its progress line and its files.
#include <fmt/format.h>
#include <unistd.h>

#include <optional>
#include <stdexcept>
#include <system_error>

#include <weft/api/errors.hpp>
#include "../../catalog/replicated.hpp"
#include "../../catalog/run_report.hpp"
#include "../../catalog/standstill_alarm.hpp"
#include "../terminal/console.hpp"
#include "../terminal/interrupt_guard.hpp"
#include "../terminal/progress_line.hpp"
#include "../terminal/summary.hpp"
#include "commands.hpp"
#include "run_checkpoints.hpp"
#include "run_files.hpp"
#include "run_ranks.hpp"
#include "run_timeline.hpp"

namespace weft::detail {
namespace {

// The files are flushed at each progress report. So the reader of a slow model's output sees its rows promptly,
// and a reader that has gone is noticed. After a `ModelError` the files hold exactly what was committed, and
// are kept.
Outcome execute_with_progress(const Program& program, AnySimulation& run, RunFiles& files,
                              std::optional<RunCheckpoints>& checkpoints, const InterruptGuard& guard) {
  const bool rows_fill_terminal = takes_standard_output(run.settings()) && isatty(STDOUT_FILENO) != 0;
  const bool shows_line = program.is_first_rank() && ProgressLine::is_visible() && !rows_fill_terminal;
  ProgressLine line(run.settings().end);
  StandstillAlarm alarm;
  run.on_progress([&](const Progress& progress) {
    files.flush();
    if (const std::optional<std::string> warning = alarm.warning_for(progress)) {
      line.erase();
      complain(program.name, *warning);
    }
    if (shows_line) line.show(progress);
    if (checkpoints) checkpoints->watch(progress);
  });
  try {
    return checkpoints ? checkpoints->execute(files, guard) : run.execute();
  } catch (const ModelError& error) {
    try {
      files.commit();
    } catch (const std::system_error& failed_write) {
      throw std::runtime_error(fmt::format("{}; also, {}", error.what(), failed_write.what()));
    }
    throw;
  }
}

std::string json_of_run(const Program& program, const ModelDescription& model, const Settings& settings,
                        const Outcome& outcome) {
  Fields fields = report(model, settings, outcome);
  if (program.ranks) fields.push_back({"ranks", std::uint64_t{program.ranks->size()}});
  return to_json(std::move(fields)) + "\n";
}

Ending carry_out_run(const Program& program, const ModelDescription& model, const Arguments& arguments) {
  std::vector<Option> options = all_options(model);
  for (Option& option : left_free_by(model, checkpoint_options())) options.push_back(std::move(option));
  const Settings settings = arguments.read(options, model.defaults);
  const bool saves = !settings.checkpoint.empty();
  // Installed early, so that such a signal does not kill a run that is still reading its input.
  std::optional<SaveRequests> save_requests;
  if (saves) save_requests.emplace();
  refuse_shared_outputs(model, settings, arguments.json);
  refuse_checkpoint_conflicts(model, settings);
  refuse_rank_conflicts(model, settings);
  const std::string timeline_name = timeline_name_in(arguments, model, options, settings);
  const bool rows_take_output = takes_standard_output(settings);
  const SimulationFactory factory = model.load(settings);
  require_same_input(model, settings);
  const std::unique_ptr<AnySimulation> run = make_simulation(factory, settings);
  std::optional<RunCheckpoints> checkpoints;
  if (RunCheckpoints::are_wanted(settings)) checkpoints.emplace(program, model, *run);
  RunFiles files(*run, checkpoints ? &checkpoints->resumed() : nullptr);
  std::optional<RunTimeline> timeline;
  if (!timeline_name.empty()) timeline.emplace(timeline_name, *run, model.name);
  for (const std::string& warning : run->settings().warnings) complain(program.name, "warning: " + warning);
  warn_of_binding(program, run->settings());
  // Installed only now, so that Ctrl-C can end the wait for a FIFO's reader.
  const InterruptGuard guard([&] { run->interrupt(); }, saves);
  const Outcome outcome = execute_with_progress(program, *run, files, checkpoints, guard);
  const Result& result = outcome.result;
  if (result.foremost_time > result.time) {
    complain(program.name,
             fmt::format("warning: some LPs had already reached time {}, and the figures include their events",
                         result.foremost_time));
  }
  const int signal = signal_of_any_rank(settings, guard);
  if (timeline) timeline->collect(result);
  const auto show = [&] {
    print(arguments.json ? json_of_run(program, model, run->settings(), outcome)
                         : summary(model, run->settings(), outcome),
          rows_take_output ? stderr : stdout);
  };
  try {
    files.commit();
  } catch (const MisplacedOutput&) {
    show();
    throw;
  }
  show();
  if (timeline) timeline->write();
  if (checkpoints) checkpoints->report_failure();
  return {result.reason == StopReason::interrupted ? signal : 0};
}

std::string examples_of(const Program& program, const ModelDescription& model) {
  const std::string command = fmt::format("\n  {} run {}", program.name, model.name);
  std::string text = model.input.empty() ? command : "";
  for (const std::string& example : model.examples) {
    const auto has = [&](const char* option) { return example.find(option) != std::string::npos; };
    if (!program.ranks || !(has("--replications") || has("--sync sequential")))
      text += fmt::format("{} {}", command, example);
  }
  return text;
}

}  // namespace

Command run_command(const Program& program) {
  Command command{.name = "run", .help = "Run one simulation of a model", .footer = "Examples:"};
  for (const ModelDescription& model : program.models) {
    command.models.push_back({.name = model.name,
                              .help = model.help,
                              .footer = "Examples:" + examples_of(program, model),
                              .json_help = "Print one JSON object in place of the summary",
                              .groups = option_groups(model),
                              .carry_out = [&program, &model](const Arguments& arguments) {
                                return carry_out_run(program, model, arguments);
                              }});
    command.models.back().groups.push_back({"Checkpoints", left_free_by(model, checkpoint_options())});
    command.models.back().groups.push_back(timeline_options(model));
    command.overview += examples_of(program, model);
  }
  command.overview += fmt::format("\n  {} run MODEL --help", program.name);
  command.footer += command.overview;
  return command;
}

}  // namespace weft::detail
