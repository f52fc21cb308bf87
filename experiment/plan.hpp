// An experiment that has been checked: every setting in it has been built once, so none is refused later.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <weft/api/experiment.hpp>
#include "../study/journal.hpp"
#include "options.hpp"
#include "shared_checkpoint.hpp"

namespace weft::detail {

/// For each run.
inline constexpr std::size_t most_series_samples = 10'000;

struct PlannedSetting {
  std::vector<std::string> values;  ///< One for each varied option.
  SimulationFactory factory;
  Settings settings;  ///< Complete, except for the seed, the threads and the memory limit of each run.
  Fields config;      ///< The options that the results depend on, as in `weft run --json`.
};

struct ExperimentPlan {
  std::string model;
  ExperimentDesign design;
  std::vector<std::string> varied;  ///< The names of the options that have several values.
  std::vector<PlannedSetting> settings;
  Config shared;  ///< The seed, the threads and the memory limit of the experiment as a whole.
  std::shared_ptr<const SharedCheckpoint> checkpoint;  ///< Null without `--from`.
  StudyIdentity identity;
  bool reads_a_pipe = false;       ///< Or other input whose contents the identity cannot cover.
  std::vector<std::string> notes;  ///< Warnings and other messages for the user.

  /// All settings use the same seeds, which are also those of `weft run --replications`.
  [[nodiscard]] std::uint64_t seed(std::size_t replication) const;
  /// The time of a run's sample at `index`. Samples are taken at the multiples of `--sample-every` after the
  /// start, and the last one at the end time, if there is one.
  [[nodiscard]] Time sample_time(std::size_t setting, std::size_t index) const;
  /// Such as "experiment-queueing-1f0c92ab". The hash identifies the experiment.
  [[nodiscard]] std::string default_folder() const;
};

/// Such as "crew=2 rate=0.5".
std::string values_text(const std::vector<std::string>& varied, const std::vector<std::string>& values);

/// Reads the input, and runs nothing. Throws `ConfigError`.
ExperimentPlan plan_experiment(const ModelDescription& model, const Experiment& experiment);

}  // namespace weft::detail
