// A sweep that has been checked: every setting in it has been built once, so none is refused later.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "journal.hpp"
#include "sweep.hpp"

namespace weft::detail {

/// Counts timed runs, including those of the bases.
inline constexpr unsigned most_study_runs = 10'000;

/// How the runs of a point are built.
struct Recipe {
  SimulationFactory factory;
  Settings settings;         ///< As requested. In a prediction, the costs that were not given are NaN.
  std::size_t workload = 0;  ///< The first point that must commit the same events as this one.
  std::vector<int> cpus{};   ///< The only CPUs that its runs may use. Empty: all that the study may use.
};

struct Plan {
  StudyResults study;           ///< With its points, and no runs.
  std::vector<Recipe> recipes;  ///< One for each point.
  StudyIdentity identity;
  /// Defaults that have changed since the study in the folder began. It keeps the old values.
  Fields former_defaults;
  bool is_fresh = false;
  StoppingRule stopping_rule{};
  bool explains = false;
};

/// The options that a sweep of `model` takes.
std::vector<Option> sweep_options(const ModelDescription& model, bool predicted);

/// Reads the input and the heading of any journal, and runs nothing. Throws `ConfigError`.
Plan plan_sweep(const ModelDescription& model, const SweepRequest& sweep);

/// Such as "study-phold-1f0c92ab". The hash identifies the study.
std::string default_folder(const Plan& plan);

/// The second half of `run_sweep`.
StudyResults run_plan(Plan plan, const std::string& folder, const SweepHooks& hooks);

}  // namespace weft::detail
