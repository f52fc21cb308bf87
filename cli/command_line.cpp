#include "weft/cli/command_line.hpp"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <exception>
#include <new>
#include <optional>
#include <system_error>

#include "weft/bench/output/output_file.hpp"
#include "weft/bench/output/run_report.hpp"
#include "weft/bench/replicated.hpp"
#include "weft/cli/arguments.hpp"
#include "weft/cli/interrupt_guard.hpp"
#include "weft/cli/run.hpp"
#include "weft/cli/study_command.hpp"
#include "weft/cli/summary.hpp"
#include "weft/cli/topology_text.hpp"
#include "weft/runtime/errors.hpp"

namespace weft::detail {
namespace {

constexpr int status_done = 0;
constexpr int status_failed = 1;
constexpr int status_bad_usage = 2;
constexpr int status_interrupted = 130;

void print(const std::string& text, std::FILE* stream = stdout) {
  if (std::fwrite(text.data(), 1, text.size(), stream) != text.size() || std::fflush(stream) != 0) {
    throw std::system_error(
        errno, std::generic_category(),
        stream == stdout ? "cannot write to standard output" : "cannot write to standard error");
  }
}

void complain(const Program& program, std::string message) {
  // The message may quote anything that the user typed, and must stay one line.
  std::ranges::replace_if(message, [](unsigned char letter) { return letter < ' '; }, ' ');
  static_cast<void>(std::fputs((program.name + ": " + message + "\n").c_str(), stderr));
}

int carry_out(const RunCommand& command, const Program& program) {
  const ModelDescription& model = *command.model;
  const bool records_take_output = is_standard_output(command.settings.records);
  if (records_take_output && command.json) {
    throw ConfigError("--records " + command.settings.records +
                      " and --json would both write to standard output: give --records another file");
  }
  const std::unique_ptr<AnySimulation> run = make_simulation(model.load(command.settings), command.settings);
  std::optional<OutputFile> records;
  if (!command.settings.records.empty()) records.emplace(command.settings.records);
  for (const std::string& warning : run->settings().warnings) complain(program, "warning: " + warning);
  // Only now, so that Ctrl-C ends the wait for a FIFO's reader.
  const InterruptGuard guard([&] { run->interrupt(); });
  const Outcome outcome = records ? execute_with_records(*run, *records) : execute_with_progress(*run);
  print(command.json ? to_json(report(model, run->settings(), outcome)) + "\n"
                     : summary(model, run->settings(), outcome),
        records_take_output ? stderr : stdout);
  return outcome.result.reason == StopReason::interrupted ? status_interrupted : status_done;
}

int conclude(const StudyEnding& ending) {
  print(ending.output);
  return ending.interrupted ? status_interrupted : status_done;
}

int carry_out(const StudyCommand& command, const Program& program) {
  return conclude(execute_study(command, [&](const std::string& note) { complain(program, note); }));
}

int carry_out(const PresetCommand& command, const Program& /*program*/) {
  return conclude(execute_preset(command));
}

int carry_out(const TopologyCommand& command, const Program& /*program*/) {
  print(topology_text(topology(command.config.threads, command.config.pin)));
  return status_done;
}

int carry_out(const PrintCommand& command, const Program& /*program*/) {
  print(command.text);
  return status_done;
}

}  // namespace

int run_command_line(const Program& program, int argc, const char* const* argv) {
  // A closed pipe or a limit on file size is then a failed write, which gets a message and a status.
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  try {
    return std::visit([&](const auto& command) { return carry_out(command, program); },
                      parse_arguments(program, argc, argv));
  } catch (const ConfigError& error) {
    complain(program, error.what());
    return status_bad_usage;
  } catch (const std::bad_alloc&) {
    complain(program, "out of memory");
  } catch (const std::exception& error) {
    complain(program, error.what());
  }
  return status_failed;
}

}  // namespace weft::detail
