#include "weft/cli/command_line.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <exception>
#include <new>
#include <system_error>

#include "weft/bench/report.hpp"
#include "weft/cli/arguments.hpp"
#include "weft/cli/interrupt_guard.hpp"
#include "weft/cli/progress_line.hpp"
#include "weft/cli/summary.hpp"
#include "weft/cli/topology_text.hpp"
#include "weft/runtime/errors.hpp"

namespace weft::detail {
namespace {

constexpr int status_done = 0;
constexpr int status_failed = 1;
constexpr int status_bad_usage = 2;
constexpr int status_interrupted = 130;

void print(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

void complain(const Program& program, std::string message) {
  // The message may quote anything that the user typed, and must stay one line.
  std::ranges::replace_if(message, [](unsigned char letter) { return letter < ' '; }, ' ');
  static_cast<void>(std::fputs((program.name + ": " + message + "\n").c_str(), stderr));
}

Outcome execute_with_progress(AnySimulation& run) {
  ProgressLine line(run.settings().end);
  if (ProgressLine::is_visible()) run.on_progress([&line](const Progress& progress) { line.show(progress); });
  return run.execute();
}

int carry_out(const RunCommand& command) {
  const ModelDescription& model = *command.model;
  const std::unique_ptr<AnySimulation> run = model.load(command.settings)(command.settings);
  const InterruptGuard guard(*run);
  const Outcome outcome = execute_with_progress(*run);
  print(command.json ? to_json(report(model, run->settings(), outcome)) + "\n"
                     : summary(model, run->settings(), outcome));
  return outcome.result.reason == StopReason::interrupted ? status_interrupted : status_done;
}

int carry_out(const TopologyCommand& command) {
  print(topology_text(topology(command.config.threads, command.config.pin)));
  return status_done;
}

int carry_out(const PrintCommand& command) {
  print(command.text);
  return status_done;
}

}  // namespace

int run_command_line(const Program& program, int argc, const char* const* argv) {
  try {
    return std::visit([](const auto& command) { return carry_out(command); },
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
