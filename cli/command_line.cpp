#include "command_line.hpp"

#include <csignal>
#include <exception>
#include <new>
#include <span>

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
constexpr int status_slower = 3;
constexpr int status_before_signals = 128;

Ending carry_out(const Program& program, int argc, const char* const* argv) {
  const std::vector<Command> commands = commands_of(program);
  const Invocation invocation = parse_arguments(program, commands, argc, argv);
  if (invocation.command != nullptr) return invocation.command->carry_out(invocation.arguments);
  print(invocation.answer);
  return {};
}

Ending carry_out_on_ranks(Program& program, int argc, const char* const* argv) {
  Ranks& ranks = *program.ranks;
  for (ModelDescription& model : program.models) {
    if (ranks.size() == 1) break;
    model.defaults.ranks = program.ranks;
    model.defaults.config.gvt = Gvt::lb_ebt;
  }
  Ending ending;
  ranks.together([&] {
    std::string words;
    for (const char* word : std::span(argv, argv + argc).subspan(argc > 0 ? 1 : 0))
      words.append(words.empty() ? "" : " ").append(word);
    ranks.require_same("the ranks were started with different options", "'" + words + "'");
    ending = carry_out(program, argc, argv);
  });
  return ending;
}

}  // namespace

int run_command_line(Program program, int argc, const char* const* argv, const RankSource& join_ranks) {
  // A closed pipe or a limit on file size is then a failed write, which gets a message and a status.
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  reserve_standard_streams();
  try {
    limit_allocator_arenas();
    if (join_ranks) program.ranks = join_ranks();
    mute_console(!program.is_first_rank());
    const Ending ending =
        program.ranks ? carry_out_on_ranks(program, argc, argv) : carry_out(program, argc, argv);
    if (ending.found_slowdown) return status_slower;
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
