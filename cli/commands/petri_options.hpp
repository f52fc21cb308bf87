// The options of `weft petri`, and the settings that their lists stand for.
#pragma once

#include <string>
#include <vector>

#include "../../study/petri/scenario.hpp"
#include "command.hpp"

namespace weft::detail {

/// Stored in `Settings::model`.
struct PetriOptions {
  std::string file;
  std::size_t variant = 0;
  Time window = 0;
  petri::Medium medium = petri::Medium::direct;
  petri::Sending sending = petri::Sending::departure;
  std::string drawing;
};

Settings petri_defaults();

/// All options of the command, except those in `cost_options`.
std::vector<Option> petri_options();

/// The combinations of the values that were listed.
struct PetriSettings {
  std::vector<std::string> varied;  ///< The options that have several values, without their hyphens.
  std::vector<Settings> settings;   ///< The last option varies fastest.
  /// For each setting, its value of each varied option, or "" if that option does not affect it.
  std::vector<std::vector<std::string>> values;
};

/// Throws `ConfigError`.
PetriSettings read_petri_settings(const Arguments& arguments);

}  // namespace weft::detail
