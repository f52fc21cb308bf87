// The options of `weft experiment`.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "../catalog/model.hpp"

namespace weft::detail {

/// What the options of `design_options` set, in `Settings::model`.
struct ExperimentDesign {
  std::optional<std::uint64_t> replications{};
  std::optional<double> precision{};  ///< The half-width of an interval, as a fraction of its mean.
  std::optional<std::uint64_t> max_replications{};
  std::optional<Time> sample_every{};
  std::string from{};
  std::string results{};  ///< Names, separated by commas. Empty: all.
  bool is_fresh = false;

  /// The replications that are run in any case.
  [[nodiscard]] std::size_t least_replications() const;
  [[nodiscard]] std::size_t most_replications() const;
};

/// The options that only experiments have, except any that the model replaces with one of its own.
std::vector<Option> design_options(const ModelDescription& model);

/// The engine's options that an experiment takes.
std::vector<Option> experiment_engine_options(const ModelDescription& model);

/// The model's options, the engine's and those of the design.
std::vector<Option> experiment_options(const ModelDescription& model);

/// Whether the option can change what an experiment finds. The others, such as `threads`, only change how it
/// runs.
bool affects_findings(const ModelDescription& model, const std::string& option);

}  // namespace weft::detail
