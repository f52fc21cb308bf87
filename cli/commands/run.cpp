// `weft run`: one simulation, with its progress line and its records file.
#include <fmt/format.h>
#include <unistd.h>

#include <optional>
#include <stdexcept>
#include <system_error>

#include <weft/api/errors.hpp>
#include "../../catalog/replicated.hpp"
#include "../../catalog/run_report.hpp"
#include "../../formats/output/output_file.hpp"
#include "../terminal/console.hpp"
#include "../terminal/interrupt_guard.hpp"
#include "../terminal/progress_line.hpp"
#include "../terminal/summary.hpp"
#include "commands.hpp"

namespace weft::detail {
namespace {

// `records` are flushed with each report of progress, so that a slow model's reader sees them, and is missed if
// it has gone.
Outcome execute_with_progress(AnySimulation& run, CsvWriter* records = nullptr) {
  const bool records_fill_terminal = run.settings().records == "-" && isatty(STDOUT_FILENO) != 0;
  const bool shows_line = ProgressLine::is_visible() && !records_fill_terminal;
  ProgressLine line(run.settings().end);
  if (shows_line || records != nullptr) {
    run.on_progress([&](const Progress& progress) {
      if (records != nullptr) records->flush();
      if (shows_line) line.show(progress);
    });
  }
  return run.execute();
}

// Commits `file` if the run throws `ModelError`, since it then holds exactly the committed records. Otherwise
// that is left to the caller.
Outcome execute_with_records(AnySimulation& run, OutputFile& file) {
  CsvWriter records([&file](std::string_view rows) { file.write(rows); });
  run.write_records_to(records);
  try {
    Outcome outcome = execute_with_progress(run, &records);
    records.flush();
    return outcome;
  } catch (const ModelError& error) {
    try {
      records.flush();
      file.commit();
    } catch (const std::system_error& failed_write) {
      throw std::runtime_error(fmt::format("{}; also, {}", error.what(), failed_write.what()));
    }
    throw;
  }
}

Ending carry_out_run(const Program& program, const ModelDescription& model, const Arguments& arguments) {
  const Settings settings = arguments.read(all_options(model), model.defaults);
  const bool records_take_output = is_standard_output(settings.records);
  if (records_take_output && arguments.json) {
    throw ConfigError("--records " + settings.records +
                      " and --json would both write to standard output: give --records another file");
  }
  const std::unique_ptr<AnySimulation> run = make_simulation(model.load(settings), settings);
  std::optional<OutputFile> records;
  if (!settings.records.empty()) records.emplace(settings.records);
  for (const std::string& warning : run->settings().warnings) complain(program.name, "warning: " + warning);
  // Only now, so that Ctrl-C ends the wait for a FIFO's reader.
  const InterruptGuard guard([&] { run->interrupt(); });
  const Outcome outcome = records ? execute_with_records(*run, *records) : execute_with_progress(*run);
  const Result& result = outcome.result;
  if (result.foremost_time > result.time) {
    complain(program.name,
             fmt::format("warning: some LPs had gone on to time {}, and the figures include their events",
                         result.foremost_time));
  }
  const auto show = [&] {
    print(arguments.json ? to_json(report(model, run->settings(), outcome)) + "\n"
                         : summary(model, run->settings(), outcome),
          records_take_output ? stderr : stdout);
  };
  try {
    if (records) records->commit();
  } catch (const MisplacedOutput&) {
    show();
    throw;
  }
  show();
  return {result.reason == StopReason::interrupted ? guard.signal() : 0};
}

std::string examples_of(const Program& program, const ModelDescription& model) {
  const std::string command = fmt::format("\n  {} run {}", program.name, model.name);
  std::string text = model.input.empty() ? command : "";
  for (const std::string& example : model.examples) text += fmt::format("{} {}", command, example);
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
    command.overview += examples_of(program, model);
  }
  command.overview += fmt::format("\n  {} run MODEL --help", program.name);
  command.footer += command.overview;
  return command;
}

}  // namespace weft::detail
