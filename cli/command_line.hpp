// The whole command line, for any set of models.
#pragma once

#include "commands/command.hpp"

namespace weft::detail {

/// Runs the command in the arguments of `main`, and returns the exit status: 0 done, 1 the run failed, 2 bad
/// usage or input, 130 interrupted, 143 terminated. From then on the process ignores SIGPIPE and SIGXFSZ.
///
/// With `join_ranks`, all those ranks run the command together, and return the same status. Only the first
/// prints.
int run_command_line(Program program, int argc, const char* const* argv, const RankSource& join_ranks = {});

}  // namespace weft::detail
