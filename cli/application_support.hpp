// The parts of `Application` that do not depend on the model's type.
#pragma once

#include <type_traits>
#include <vector>

#include <weft/api/experiment.hpp>
#include <weft/api/study.hpp>
#include "../catalog/model.hpp"
#include "../net/ranks.hpp"

namespace weft::detail {

template <class Number>
auto number_syntax(Number least, Number most) {
  if constexpr (std::is_same_v<Number, float>) {
    return float_number("X", least, most);
  } else if constexpr (std::is_floating_point_v<Number>) {
    return real_number("X", least, most);
  } else if constexpr (std::is_signed_v<Number>) {
    return signed_number(least, most);
  } else {
    return whole_number(least, most);
  }
}

/// Throws `ConfigError` if the name of `added` is taken, or is not a valid name for an option.
void add_own_option(std::vector<Option>& options, Option added);

int run_application(const ModelDescription& model, int argc, const char* const* argv,
                    const RankSource& join_ranks);

std::vector<StudyRow> study_application(const ModelDescription& model, const Study& study);

ExperimentResults experiment_application(const ModelDescription& model, const Experiment& experiment);

}  // namespace weft::detail
