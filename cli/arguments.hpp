// From the arguments of `main` to what they ask for.
#pragma once

#include <string>
#include <variant>

#include "weft/bench/study/sweep.hpp"
#include "weft/cli/command_line.hpp"

namespace weft::detail {

/// Help, the version, or an answer that takes no simulation.
struct PrintCommand {
  std::string text;
};

struct RunCommand {
  const ModelDescription* model = nullptr;
  Settings settings;
  bool json = false;
};

/// `study` or `predict`.
struct StudyCommand {
  const ModelDescription* model = nullptr;
  SweepRequest sweep;  ///< Its folder is empty unless --out is given.
  bool json = false;
};

struct PresetCommand {
  std::string name;
  std::string folder;  ///< Empty unless --out is given.
  std::string typed;   ///< The whole command.
};

struct TopologyCommand {
  Config config;
};

using Command = std::variant<PrintCommand, RunCommand, StudyCommand, PresetCommand, TopologyCommand>;

/// Throws `ConfigError`, in one line, for arguments that ask for nothing that can be done.
Command parse_arguments(const Program& program, int argc, const char* const* argv);

}  // namespace weft::detail
