// What an experiment found. It is all that `results.json` stores, and all that the report shows.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <weft/api/experiment.hpp>
#include "../formats/json/value.hpp"

namespace weft::detail {

/// The `runs` of its settings are left empty. A `RunTable` holds them.
struct ExperimentSummary : ExperimentResults {
  std::string command{};
  std::string model{};
  std::string weft_version{};
  bool complete = true;  ///< False if it was interrupted.
  std::vector<std::string> varied{};
  std::vector<std::string> names{};   ///< Of the results that were estimated, in the model's order.
  std::vector<Fields> configs{};      ///< For each setting, the options that its results depend on.
  std::vector<Time> warmups{};        ///< For each setting.
  std::optional<double> precision{};  ///< The half-width that was asked for, as a fraction of the mean.
  std::size_t comparisons = 0;        ///< The number of differences that were tested.
};

}  // namespace weft::detail
