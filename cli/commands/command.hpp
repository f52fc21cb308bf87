// What a command is made of: its help, its options, and what it does with them.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "../../catalog/model.hpp"
#include "../../net/ranks.hpp"

namespace weft::detail {

struct Program {
  std::string name;
  std::string version;
  std::string help;
  std::vector<ModelDescription> models;
  bool offers_presets = false;
  std::shared_ptr<Ranks> ranks{};  ///< If it runs under MPI, even on one.

  [[nodiscard]] bool is_first_rank() const { return !ranks || ranks->is_first(); }
};

/// What was given to one command, as text.
struct Arguments {
  std::string typed{};                                       ///< The whole command line, quoted for a shell.
  std::map<std::string, std::vector<std::string>> values{};  ///< For each of its options, in the order given.
  bool json = false;
  bool names_model = false;  ///< A model follows options of the command's own.
  std::string unexpected{};  ///< The complaint about the first argument that it does not take.

  /// `settings` with these options set. Throws `ConfigError` for a bad value, and only then for an unexpected
  /// argument, since an option that lacks its value takes the next one's name and leaves that one's value over.
  [[nodiscard]] Settings read(const std::vector<Option>& options, Settings settings) const;
};

/// A section of a command's help.
struct OptionGroup {
  std::string title;
  std::vector<Option> options;
  Settings defaults{};
  std::string positional{};    ///< The option, if any, that a plain argument sets too.
  bool takes_folders = false;  ///< Any number of them, in place of one file.
};

struct Ending {
  int signal = 0;  ///< That cut the work short, if one did.
};

struct Command {
  std::string name;
  std::string help;
  std::string footer;       ///< Ends its help.
  std::string overview{};   ///< Its examples in the program's help, each after a line break.
  std::string json_help{};  ///< Empty: it does not take --json.
  std::vector<OptionGroup> groups{};
  /// If there are any, one of them is carried out, unless the command is given options of its own.
  std::vector<Command> models{};
  /// Throws `ConfigError` for bad usage or input.
  std::function<Ending(const Arguments&)> carry_out{};
};

/// The model's own options, and then the engine's.
std::vector<OptionGroup> option_groups(const ModelDescription& model);

}  // namespace weft::detail
