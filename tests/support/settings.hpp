// Settings from a line of text, as the tests write them.
#pragma once

#include <sstream>
#include <string>
#include <vector>

#include "../../catalog/model.hpp"

namespace weft::test {

/// The model's defaults, changed by words such as "lps=64 delay=fixed". A later word overrides an earlier one.
inline detail::Settings settings_of(const detail::ModelDescription& model, const std::string& line) {
  const std::vector<detail::Option> options = all_options(model);
  detail::Settings settings = model.defaults;
  std::istringstream words(line);
  for (std::string word; words >> word;) {
    const std::size_t equals = word.find('=');
    set_option(find_option(options, word.substr(0, equals)), word.substr(equals + 1), settings);
  }
  return settings;
}

}  // namespace weft::test
