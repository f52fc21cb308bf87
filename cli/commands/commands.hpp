// The list of commands. Each is defined in the file of the same name, and keeps a reference to `program`.
#pragma once

#include <vector>

#include "command.hpp"

namespace weft::detail {

Command run_command(const Program& program);
Command experiment_command(const Program& program);
Command explain_command(const Program& program);
Command study_command(const Program& program);
Command predict_command(const Program& program);
Command bench_command(const Program& program);
Command petri_command(const Program& program);
Command report_command(const Program& program);
Command nulls_command(const Program& program);
Command topology_command(const Program& program);

/// In the order of the help.
inline std::vector<Command> commands_of(const Program& program) {
  if (program.ranks) return {run_command(program)};
  std::vector<Command> commands{run_command(program), experiment_command(program), explain_command(program),
                                study_command(program), predict_command(program)};
  // Like the presets, the Petri net applies only to a paper and a built-in model, and not to a user's model.
  if (program.offers_presets) commands.push_back(petri_command(program));
  if (program.offers_presets) commands.push_back(bench_command(program));
  commands.push_back(report_command(program));
  commands.push_back(nulls_command(program));
  commands.push_back(topology_command(program));
  return commands;
}

}  // namespace weft::detail
