// The only file that includes CLI11, which is slow to compile. CLI11 only splits the arguments and lays out the
// help. The table of options parses the values and writes the error messages.
#include "arguments.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <span>
#include <utility>

#include <weft/api/errors.hpp>
#include "../formats/text/near_miss.hpp"
#include "terminal/shell_text.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t help_column = 26;

// CLI11 takes the next argument as the value of `--name=`, and takes `--` as the end of a subcommand. To
// prevent that, an empty value, and a word after `--` that looks like an option, are escaped with this
// character, which no argument can contain.
constexpr char literal = '\0';

// In reverse order, as CLI11 requires.
std::vector<std::string> words_for_cli11(std::span<const char* const> arguments) {
  std::vector<std::string> words;
  bool options_have_ended = false;
  for (std::string word : arguments) {
    if (word == "--" && !std::exchange(options_have_ended, true)) continue;
    if (options_have_ended && word.starts_with('-')) word.insert(0, 1, literal);
    if (word.starts_with("--") && word.find('=') == word.size() - 1) word += literal;
    words.push_back(std::move(word));
  }
  std::ranges::reverse(words);
  return words;
}

std::string as_typed(std::string word) {
  std::erase(word, literal);
  return word;
}

// Also detects an option that lacks its value, for which CLI11 has taken the next option instead.
std::vector<std::string> values_of(const CLI::App& command, const Option& option,
                                   const std::vector<std::string>& words) {
  const std::string name = "--" + option.name;
  std::vector<std::string> values = command.get_option(name)->results();
  for (std::string& value : values) {
    if (value.starts_with("--") && command.get_option_no_throw(value.substr(0, value.find('='))) != nullptr &&
        std::ranges::count(words, fmt::format("{}={}", name, value)) == 0) {
      throw ConfigError(
          fmt::format("{}: expected {}, not the option {}", name, option.wording.allowed, as_typed(value)));
    }
    value = as_typed(std::move(value));
  }
  return values;
}

bool asks_for_json(const CLI::App& command) {
  const CLI::Option& json = *command.get_option("--json");
  if (std::ranges::count(json.results(), std::string(1, literal)) > 0)
    throw ConfigError("--json takes no value");
  return json.as<bool>();
}

std::string help_for(const Option& option, const Settings& defaults) {
  if (option.wording.placeholder.empty()) return option.help;
  const Value value = option.print(defaults);
  const std::string note = std::holds_alternative<std::monostate>(value) ? "" : "; default " + to_text(value);
  return fmt::format("{}\n  ({}{})", option.help, option.wording.allowed, note);
}

void add_options(CLI::App& app, const OptionGroup& group) {
  for (const Option& option : group.options) {
    const bool is_positional = option.name == group.positional;
    const std::string plain_name = group.takes_folders ? ",DIR" : ",FILE";
    const std::string name = "--" + option.name + (is_positional ? plain_name : "");
    const std::string& placeholder = option.wording.placeholder;
    CLI::Option* added = placeholder.empty() ? app.add_flag(name) : app.add_option(name);
    if (!placeholder.empty()) {
      // The type's name appears only in the error for a missing value.
      added->option_text(placeholder)->type_name(fmt::format("value ({})", option.wording.allowed));
    }
    added->description(help_for(option, group.defaults))->group(group.title)->take_all();
    if (is_positional && group.takes_folders) added->expected(1, -1)->allow_extra_args();
  }
}

CLI::App& add_command(CLI::App& parent, const Command& command) {
  CLI::App& app = *parent.add_subcommand(command.name, command.help);
  app.footer(command.footer);
  if (!command.json_help.empty()) app.add_flag("--json")->description(command.json_help);
  for (const OptionGroup& group : command.groups) add_options(app, group);
  for (const Command& model : command.models) add_command(app, model).group("Models");
  return app;
}

// The subcommand that was given. `noun` is what the subcommands of `app` are called.
const CLI::App& chosen(const CLI::App& app, std::string_view noun) {
  const std::vector<std::string> extras = app.remaining();
  if (extras.empty() && !app.get_subcommands().empty()) return *app.get_subcommands().front();

  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  if (extras.empty())
    throw ConfigError(fmt::format("expected a {}: {}; see --help", noun, alternatives(names)));
  const std::string word = as_typed(extras.front());
  if (extras.front().starts_with('-')) {
    throw ConfigError(
        fmt::format("expected a {} ({}) before the option {}; see --help", noun, alternatives(names), word));
  }
  throw ConfigError(
      fmt::format("unknown {} '{}'{}: expected {}", noun, word, suggestion(word, names), alternatives(names)));
}

std::string complaint_about_extras(const CLI::App& command) {
  const std::vector<std::string> extras = command.remaining();
  if (extras.empty()) return "";
  const std::string word = as_typed(extras.front());
  if (!extras.front().starts_with('-')) {
    const bool takes_file = command.get_option_no_throw("FILE") != nullptr;
    return fmt::format("unexpected argument '{}': {} takes only {}options; see --help", word,
                       command.get_name(), takes_file ? "one file and " : "");
  }
  std::vector<std::string> names;
  for (const CLI::Option* option : command.get_options()) names.push_back(option->get_name());
  const std::string name = word.substr(0, word.find('='));
  return fmt::format("unknown option {}{}; --help lists those of {}", name, suggestion(name, names),
                     command.get_name());
}

// `noun` is what `commands`, the subcommands of `parent`, are called.
Invocation interpret(const CLI::App& parent, const std::vector<Command>& commands, std::string_view noun,
                     const std::vector<std::string>& words) {
  const CLI::App& app = chosen(parent, noun);
  const Command& command = *std::ranges::find(commands, app.get_name(), &Command::name);
  Arguments arguments{.json = !command.json_help.empty() && asks_for_json(app),
                      .names_model = !app.get_subcommands().empty(),
                      .unexpected = complaint_about_extras(app)};
  bool has_options = false;
  for (const OptionGroup& group : command.groups) {
    for (const Option& option : group.options) {
      arguments.values[option.name] = values_of(app, option, words);
      has_options = has_options || !arguments.values[option.name].empty();
    }
  }
  if (!command.models.empty() && !has_options) return interpret(app, command.models, "model", words);
  return {.command = &command, .arguments = std::move(arguments)};
}

}  // namespace

Invocation parse_arguments(const Program& program, const std::vector<Command>& commands, int argc,
                           const char* const* argv) {
  CLI::App app(program.help, program.name);
  app.allow_extras()->require_subcommand(0, 1);
  app.get_formatter()->column_width(help_column);
  app.set_version_flag("--version", program.name + " " + program.version);
  std::string footer = "Examples:";
  for (const Command& command : commands) {
    add_command(app, command);
    footer += command.overview;
  }
  app.footer(footer);
  try {
    const std::vector<std::string> words = words_for_cli11(std::span(argv, argc).subspan(argc > 0 ? 1 : 0));
    app.parse(std::vector(words));
    Invocation invocation = interpret(app, commands, "command", words);
    invocation.arguments.typed = published_command({argv, argv + argc});
    return invocation;
  } catch (const CLI::CallForHelp&) {
    return {.answer = app.help()};
  } catch (const CLI::CallForVersion& version) {
    return {.answer = std::string(version.what()) + "\n"};
  } catch (const CLI::ParseError& error) {
    throw ConfigError(error.what());
  }
}

}  // namespace weft::detail
