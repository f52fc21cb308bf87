// The list of commands. Each is defined in the file of its name, and refers to `program` for as long as it
// lives.
#pragma once

#include <vector>

#include "command.hpp"

namespace weft::detail {

Command run_command(const Program& program);
Command study_command(const Program& program);
Command predict_command(const Program& program);
Command report_command(const Program& program);
Command nulls_command(const Program& program);
Command topology_command(const Program& program);

/// In the order of the help.
inline std::vector<Command> commands_of(const Program& program) {
  return {run_command(program),    study_command(program), predict_command(program),
          report_command(program), nulls_command(program), topology_command(program)};
}

}  // namespace weft::detail
