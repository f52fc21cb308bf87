// The whole command line, for any set of models.
#pragma once

#include "commands/command.hpp"

namespace weft::detail {

/// Does what the arguments of `main` ask, and returns the exit status: 0 done, 1 the run failed, 2 bad usage or
/// input, 130 interrupted, 143 terminated. From then on the process ignores SIGPIPE and SIGXFSZ.
int run_command_line(const Program& program, int argc, const char* const* argv);

}  // namespace weft::detail
