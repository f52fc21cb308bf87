// The options and help that `study` and `predict` have beyond those of a run.
#pragma once

#include <string>
#include <vector>

#include "weft/bench/option.hpp"

namespace weft::detail {

/// What these options set, in `Settings::model`.
struct StudyChoices {
  unsigned repeat = 3;
  std::string out;
  std::string preset;
};

Settings study_defaults();

std::vector<Option> study_options(bool predicted);

std::vector<Option> preset_options();

/// How lists are written, and examples. `model` is what follows the command in them.
std::string sweep_footer(const std::string& program, const std::string& model, bool predicted);

}  // namespace weft::detail
