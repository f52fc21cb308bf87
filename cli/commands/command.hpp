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
  std::shared_ptr<Ranks> ranks{};  ///< Set under MPI, even if there is only one rank.

  [[nodiscard]] bool is_first_rank() const { return !ranks || ranks->is_first(); }
};

/// What was given to one command, as text.
struct Arguments {
  std::string typed{};  ///< The whole command line, as `published_command` gives it.
  std::map<std::string, std::vector<std::string>> values{};  ///< For each of its options, in the order given.
  bool json = false;
  bool names_model = false;  ///< A model's name follows the command's own options.
  std::string unexpected{};  ///< The error message for the first argument that the command does not take.

  /// Returns `settings` with these options set. Throws `ConfigError` for a bad value, or else for an unexpected
  /// argument. Bad values come first because an option that lacks its value consumes the next option's name,
  /// which leaves that option's value as an unexpected argument.
  [[nodiscard]] Settings read(const std::vector<Option>& options, Settings settings) const;
};

/// A section of a command's help.
struct OptionGroup {
  std::string title;
  std::vector<Option> options;
  Settings defaults{};
  std::string positional{};    ///< The option, if any, that a positional argument sets too.
  bool takes_folders = false;  ///< The positional arguments are any number of folders, instead of one file.
};

struct Ending {
  int signal = 0;               ///< The signal that interrupted the work, or 0.
  bool found_slowdown = false;  ///< By `report --fail-if-slower`.
};

struct Command {
  std::string name;
  std::string help;
  std::string footer;       ///< The end of its help text.
  std::string overview{};   ///< Its examples in the program's help, each after a line break.
  std::string json_help{};  ///< Empty: it does not take --json.
  std::vector<OptionGroup> groups{};
  /// Subcommands. If there are any, one of them is run, unless the command is given options of its own.
  std::vector<Command> models{};
  /// Throws `ConfigError` for bad usage or input.
  std::function<Ending(const Arguments&)> carry_out{};
};

/// A command that takes the name of a model, and does the same with any of the program's models.
struct ModelCommand {
  std::string name;
  std::string help;
  std::string example;  ///< For the program's help: the arguments after the model's name.
  /// The end of the help text. `model` is what follows the command's name in the examples.
  std::function<std::string(const std::string& model)> footer;
  std::string json_help;
  std::function<std::vector<OptionGroup>(const ModelDescription&)> groups;
  std::function<Ending(const Program&, const ModelDescription&, const Arguments&)> carry_out;
};

/// Gives `command` a subcommand for each model. `program` must outlive the result.
Command for_each_model(const Program& program, const ModelCommand& command);

/// The model's own options, and then the engine's.
std::vector<OptionGroup> option_groups(const ModelDescription& model);

}  // namespace weft::detail
