// The only file that includes CLI11, which is slow to compile. It splits the arguments and lays out the help;
// values are read, and mistakes worded, by the table of options.
#include "weft/cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "weft/bench/presets/presets.hpp"
#include "weft/bench/study/costs.hpp"
#include "weft/bench/study/plan.hpp"
#include "weft/bench/study/value_list.hpp"
#include "weft/cli/nulls.hpp"
#include "weft/cli/shell_text.hpp"
#include "weft/cli/sweep_options.hpp"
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
  app.footer(
      fmt::format("Examples:{0}\n  {1} study MODEL --threads 1,2,4\n"
                  "  {1} predict MODEL --threads 2,4,...,256\n  {1} topology",
                  examples, program.name));
}

void add_sweep(CLI::App& app, const Program& program, bool predicted) {
  CLI::App* sweep = predicted
                        ? app.add_subcommand("predict", "Predict a sweep on a virtual machine of any size")
                        : app.add_subcommand("study", "Measure a sweep over any options, and write a report");
  for (const ModelDescription& model : program.models) {
    CLI::App* command = sweep->add_subcommand(model.name, model.help)->group("Models");
    command->footer(sweep_footer(program.name, model.name + (model.input.empty() ? "" : " FILE"), predicted));
    command->add_flag("--json")->description("Print results.json in place of the table");
    add_options(*command, study_options(predicted), study_defaults(), "Options");
    if (predicted) add_options(*command, cost_options(), {}, "Costs, calibrated unless given");
    add_options(*command, model.options, model.defaults, "Options of " + model.name, model.input);
    add_options(*command, engine_options(), model.defaults, "Options of every model");
  }
  std::string footer = sweep_footer(program.name, "MODEL", predicted);
  if (program.offers_presets && !predicted) {
    add_options(*sweep, preset_options(), study_defaults(), "Options of a preset");
    footer += fmt::format("\n  {} study --preset NAME\n\nPresets:", program.name);
    for (const PresetName& preset : preset_names())
      footer += fmt::format("\n  {:<14}{}", preset.name, preset.help);
  }
  sweep->footer(footer);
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

StudyCommand read_study(const CLI::App& command, const ModelDescription& model, bool predicted,
                        const std::string& typed) {
  const auto choices =
      std::any_cast<StudyChoices>(read_settings(command, study_options(predicted), study_defaults()).model);
  SweepRequest sweep{.repeat = choices.repeat, .predicted = predicted, .folder = choices.out, .command = typed};
  for (const Option& option : sweep_options(model, predicted)) {
    std::vector<std::string> lists = command.get_option("--" + option.name)->results();
    lists.erase(std::unique(lists.begin(), lists.end()), lists.end());
    for (const std::string& list : lists) sweep.axes.push_back(read_axis(option, list));
  }
  return {.model = &model, .sweep = std::move(sweep), .json = command.get_option("--json")->as<bool>()};
}

bool has_preset_option(const CLI::App& command, const std::string& name) {
  const CLI::Option* option = command.get_option_no_throw(name);
  return option != nullptr && option->count() > 0;
}

PresetCommand read_preset(const CLI::App& command, const std::string& typed) {
  if (!command.get_subcommands().empty())
    throw ConfigError("--preset chooses its own models and settings: give either it or a model");
  const auto choices =
      std::any_cast<StudyChoices>(read_settings(command, preset_options(), study_defaults()).model);
  return {.name = choices.preset, .folder = choices.out, .typed = typed};
}

Command interpret(const CLI::App& app, const Program& program, const std::string& typed) {
  const CLI::App& command = chosen(app, "command");
  if (command.get_name() == "topology")
    return TopologyCommand{read_settings(command, topology_options(), {}).config};
  if (command.get_name() == "nulls") {
    return PrintCommand{nulls_text(read_settings(command, nulls_options(), nulls_defaults()),
                                   command.get_option("--json")->as<bool>())};
  }

  if (has_preset_option(command, "--preset")) return read_preset(command, typed);
  if (has_preset_option(command, "--out"))
    throw ConfigError("expected --preset, or a model before --out; see --help");

  const CLI::App& model_command = chosen(command, "model");
  const ModelDescription& model =
      *std::ranges::find(program.models, model_command.get_name(), &ModelDescription::name);
  if (command.get_name() != "run")
    return read_study(model_command, model, command.get_name() == "predict", typed);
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
  add_sweep(app, program, /*predicted=*/false);
  add_sweep(app, program, /*predicted=*/true);
  add_nulls(app, program);
  add_topology(app, program);
  try {
    app.parse(argc, argv);
    return interpret(app, program, shell_text({argv, argv + argc}));
  } catch (const CLI::CallForHelp&) {
    return PrintCommand{app.help()};
  } catch (const CLI::CallForVersion& version) {
    return PrintCommand{std::string(version.what()) + "\n"};
  } catch (const CLI::ParseError& error) {
    throw ConfigError(error.what());
  }
}

}  // namespace weft::detail
