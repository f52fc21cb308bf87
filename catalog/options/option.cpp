#include "option.hpp"

#include <fmt/format.h>

#include <weft/api/errors.hpp>
#include "../../formats/text/near_miss.hpp"

namespace weft::detail {

const Option& find_option(std::span<const Option> options, std::string_view name) {
  std::vector<std::string> names;
  for (const Option& option : options) {
    if (option.name == name) return option;
    names.push_back("--" + option.name);
  }
  throw ConfigError(fmt::format("unknown option --{}{}", name, suggestion(name, names)));
}

void set_option(const Option& option, std::string_view text, Settings& settings) {
  if (option.parse(text, settings)) return;
  throw ConfigError(fmt::format("--{}: expected {}, not '{}'{}", option.name, option.wording.allowed, text,
                                suggestion(text, option.wording.words)));
}

}  // namespace weft::detail
