#include "command.hpp"

#include <fmt/format.h>

#include <weft/api/errors.hpp>

namespace weft::detail {

Settings Arguments::read(const std::vector<Option>& options, Settings settings) const {
  for (const Option& option : options) {
    const std::vector<std::string>& texts = values.at(option.name);
    for (const std::string& text : texts) {
      set_option(option, text, settings);
      if (text != texts.front()) {
        throw ConfigError(
            fmt::format("--{} is given as both '{}' and '{}': give one", option.name, texts.front(), text));
      }
    }
  }
  if (!unexpected.empty()) throw ConfigError(unexpected);
  return settings;
}

Command for_each_model(const Program& program, const ModelCommand& command) {
  Command whole{.name = command.name,
                .help = command.help,
                .footer = command.footer("MODEL"),
                .overview = fmt::format("\n  {} {} MODEL", program.name, command.name)};
  if (!command.example.empty()) whole.overview += " " + command.example;
  for (const ModelDescription& model : program.models) {
    whole.models.push_back(
        {.name = model.name,
         .help = model.help,
         .footer = command.footer(model.name + (model.input.empty() ? "" : " FILE")),
         .json_help = command.json_help,
         .groups = command.groups(model),
         .carry_out = std::bind_front(command.carry_out, std::cref(program), std::cref(model))});
  }
  return whole;
}

std::vector<OptionGroup> option_groups(const ModelDescription& model) {
  return {{"Options of " + model.name, model.options, model.defaults, model.input},
          {"Options of every model", engine_options_of(model), model.defaults}};
}

}  // namespace weft::detail
