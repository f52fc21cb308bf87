#include "command_line.hpp"

#include <csignal>
#include <exception>
#include <new>

#include <weft/api/errors.hpp>
#include "../affinity/address_space.hpp"
#include "arguments.hpp"
#include "commands/commands.hpp"
#include "terminal/console.hpp"

namespace weft::detail {
namespace {

constexpr int status_done = 0;
constexpr int status_failed = 1;
constexpr int status_bad_usage = 2;
constexpr int status_before_signals = 128;

Ending carry_out(const Program& program, int argc, const char* const* argv) {
  const std::vector<Command> commands = commands_of(program);
  const Invocation invocation = parse_arguments(program, commands, argc, argv);
  if (invocation.command != nullptr) return invocation.command->carry_out(invocation.arguments);
  print(invocation.answer);
  return {};
}

}  // namespace

int run_command_line(const Program& program, int argc, const char* const* argv) {
  // A closed pipe or a limit on file size is then a failed write, which gets a message and a status.
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  reserve_standard_streams();
  try {
    limit_allocator_arenas();
    const Ending ending = carry_out(program, argc, argv);
    return ending.signal == 0 ? status_done : status_before_signals + ending.signal;
  } catch (const ConfigError& error) {
    complain(program.name, error.what());
    return status_bad_usage;
  } catch (const std::bad_alloc&) {
    complain(program.name, "out of memory");
  } catch (const std::exception& error) {
    complain(program.name, error.what());
  }
  return status_failed;
}

}  // namespace weft::detail
