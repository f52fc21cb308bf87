// The statistics of an experiment: intervals, paired differences, and how many replications a precision needs.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "plan.hpp"
#include "run_table.hpp"
#include "summary.hpp"

namespace weft::detail {

/// The finished runs among the first `replications` of each setting. The table may hold later ones too.
struct RunSelection {
  const ExperimentPlan& plan;
  const RunTable& table;
  std::size_t replications;

  /// A pointer for each replication. It is null if that has not finished.
  [[nodiscard]] std::vector<const RunResults*> runs_of(std::size_t setting) const;
  /// The names of all results, in the order in which they first appear.
  [[nodiscard]] std::vector<std::string> names() const;
  /// The same, without the results that are text.
  [[nodiscard]] std::vector<std::string> numeric_names() const;
  /// The times of the setting's samples. Without an end time, they reach to the end of the longest run.
  [[nodiscard]] std::vector<Time> times_of(std::size_t setting) const;
};

/// How many replications the `--precision` seems to need. It is at most `runs.replications` if the intervals
/// are already narrow enough. Throws `ConfigError` if `--results` names a result that does not exist.
double replications_needed(const RunSelection& runs);

/// Fills in all but the command, the failures and `complete`. Throws as `replications_needed` does.
ExperimentSummary summarise_experiment(const RunSelection& runs);

}  // namespace weft::detail
