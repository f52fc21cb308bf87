// The only file that includes CLI11, which is slow to compile. It splits the arguments and lays out the help;
// values are read, and mistakes worded, by the table of options.
#include "weft/cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "weft/cli/nulls.hpp"
#include "weft/models/near_miss.hpp"
#include "weft/runtime/errors.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t help_column = 26;

std::vector<Option> topology_options() {
  const std::vector<Option> engine = engine_options();
  return {find_option(engine, "threads"), find_option(engine, "pin")};
}

std::string help_for(const Option& option, const Settings& defaults) {
  if (option.wording.placeholder.empty()) return option.help;
  const Value value = option.print(defaults);
  const std::string note = std::holds_alternative<std::monostate>(value) ? "" : "; default " + to_text(value);
  return fmt::format("{}\n  ({}{})", option.help, option.wording.allowed, note);
}

void add_options(CLI::App& app, const std::vector<Option>& options, const Settings& defaults,
                 const std::string& group, const std::string& positional = "") {
  for (const Option& option : options) {
    const std::string name = "--" + option.name + (option.name == positional ? ",FILE" : "");
    const std::string& placeholder = option.wording.placeholder;
    CLI::Option* added = placeholder.empty() ? app.add_flag(name) : app.add_option(name);
    if (!placeholder.empty()) {
      // The type's name appears only in the error for a missing value.
      added->option_text(placeholder)->type_name(fmt::format("value ({})", option.wording.allowed));
    }
    added->description(help_for(option, defaults))->group(group)->take_all();
  }
}

std::string examples_of(const Program& program, const ModelDescription& model) {
  const std::string command = fmt::format("\n  {} run {}", program.name, model.name);
  std::string text = model.input.empty() ? command : "";
  for (const std::string& example : model.examples) text += fmt::format("{} {}", command, example);
  return text;
}

void add_run(CLI::App& app, const Program& program) {
  CLI::App* run = app.add_subcommand("run", "Run one simulation of a model");
  std::string examples;
  for (const ModelDescription& model : program.models) {
    CLI::App* command = run->add_subcommand(model.name, model.help)->group("Models");
    command->footer("Examples:" + examples_of(program, model));
    command->add_flag("--json")->description("Print one JSON object in place of the summary");
    add_options(*command, model.options, model.defaults, "Options of " + model.name, model.input);
    add_options(*command, engine_options(), model.defaults, "Options of every model");
    examples += examples_of(program, model);
  }
  examples += fmt::format("\n  {} run MODEL --help", program.name);
  run->footer("Examples:" + examples);
  app.footer(fmt::format("Examples:{}\n  {} topology", examples, program.name));
}

void add_topology(CLI::App& app, const Program& program) {
  CLI::App* command = app.add_subcommand("topology", "Show the CPUs that a run would use, and why");
  command->footer(
      fmt::format("Examples:\n  {0} topology\n  {0} topology --threads 8 --pin scatter", program.name));
  add_options(*command, topology_options(), {}, "Options");
}

void add_nulls(CLI::App& app, const Program& program) {
  CLI::App* command = app.add_subcommand("nulls", "Estimate how many null messages a run takes");
  command->footer(
      fmt::format("Examples:\n  {0} nulls --processes 10 --lines 4 --lookahead 0.5\n"
                  "  {0} nulls --processes 8 --lookahead 0.1,0.5,0.9 --budget 100000",
                  program.name));
  command->add_flag("--json")->description("Print one JSON object");
  add_options(*command, nulls_options(), nulls_defaults(), "Options");
}

// The subcommand that was given. `noun` is what the subcommands of `app` are called.
const CLI::App& chosen(const CLI::App& app, std::string_view noun) {
  const std::vector<std::string> extras = app.remaining();
  if (extras.empty() && !app.get_subcommands().empty()) return *app.get_subcommands().front();

  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  if (extras.empty())
    throw ConfigError(fmt::format("expected a {}: {}; see --help", noun, alternatives(names)));
  const std::string& word = extras.front();
  if (word.starts_with('-')) {
    throw ConfigError(
        fmt::format("expected a {} ({}) before the option {}; see --help", noun, alternatives(names), word));
  }
  throw ConfigError(
      fmt::format("unknown {} '{}'{}: expected {}", noun, word, suggestion(word, names), alternatives(names)));
}

void refuse_extras(const CLI::App& command) {
  const std::vector<std::string> extras = command.remaining();
  if (extras.empty()) return;
  const std::string& word = extras.front();
  if (!word.starts_with('-')) {
    const bool takes_file = command.get_option_no_throw("FILE") != nullptr;
    throw ConfigError(fmt::format("unexpected argument '{}': {} takes only {}options; see --help", word,
                                  command.get_name(), takes_file ? "one file and " : ""));
  }
  std::vector<std::string> names;
  for (const CLI::Option* option : command.get_options()) names.push_back(option->get_name());
  const std::string name = word.substr(0, word.find('='));
  throw ConfigError(fmt::format("unknown option {}{}; --help lists those of {}", name, suggestion(name, names),
                                command.get_name()));
}

Settings read_settings(const CLI::App& command, const std::vector<Option>& options, Settings settings) {
  for (const Option& option : options) {
    const std::vector<std::string>& texts = command.get_option("--" + option.name)->results();
    for (const std::string& text : texts) {
      set_option(option, text, settings);
      if (text != texts.front()) {
        throw ConfigError(
            fmt::format("--{} is given as both '{}' and '{}': give one", option.name, texts.front(), text));
      }
    }
  }
  refuse_extras(command);
  return settings;
}

Command interpret(const CLI::App& app, const Program& program) {
  const CLI::App& command = chosen(app, "command");
  if (command.get_name() == "topology")
    return TopologyCommand{read_settings(command, topology_options(), {}).config};
  if (command.get_name() == "nulls") {
    return PrintCommand{nulls_text(read_settings(command, nulls_options(), nulls_defaults()),
                                   command.get_option("--json")->as<bool>())};
  }

  const CLI::App& model_command = chosen(command, "model");
  const ModelDescription& model =
      *std::ranges::find(program.models, model_command.get_name(), &ModelDescription::name);
  return RunCommand{.model = &model,
                    .settings = read_settings(model_command, all_options(model), model.defaults),
                    .json = model_command.get_option("--json")->as<bool>()};
}

}  // namespace

Command parse_arguments(const Program& program, int argc, const char* const* argv) {
  CLI::App app(program.help, program.name);
  app.allow_extras()->require_subcommand(0, 1);
  app.get_formatter()->column_width(help_column);
  app.set_version_flag("--version", program.name + " " + program.version);
  add_run(app, program);
  add_nulls(app, program);
  add_topology(app, program);
  try {
    app.parse(argc, argv);
    return interpret(app, program);
  } catch (const CLI::CallForHelp&) {
    return PrintCommand{app.help()};
  } catch (const CLI::CallForVersion& version) {
    return PrintCommand{std::string(version.what()) + "\n"};
  } catch (const CLI::ParseError& error) {
    throw ConfigError(error.what());
  }
}

}  // namespace weft::detail
