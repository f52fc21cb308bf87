// The input and the output of an experiment that is run from code. See docs/experiments.md.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "replications.hpp"

namespace weft {

struct Experiment {
  /// Options as on the command line, without the hyphens: {{"crew", "1,2,3"}, {"replications", "30"}}.
  std::vector<std::pair<std::string, std::string>> options{};
  std::string out{};  ///< The folder for the journal, the results and the report. Empty: nothing is written.
};

/// An estimate of a result minus the same result of the first setting, from the runs with equal seeds.
struct PairedDifference : Estimate {
  double p_value = 1;           ///< From the paired t test, before Holm's correction.
  bool is_significant = false;  ///< At the 5% level for all the experiment's comparisons together.
};

struct FailedReplication {
  std::size_t index = 0;
  std::uint64_t seed = 0;
  std::string error;
};

/// One setting of an experiment. The maps of results are indexed by the result's name.
struct ExperimentRow {
  std::map<std::string, std::string> options;  ///< The values of the options that were varied.
  std::map<std::string, Estimate> estimates;
  std::map<std::string, PairedDifference> differences;  ///< Empty for the first setting.
  std::vector<Replication> runs;                        ///< Those that finished, in order.
  std::vector<FailedReplication> failures;
  std::vector<Time> times;                              ///< The times of the samples, with `sample-every`.
  std::map<std::string, std::vector<Estimate>> series;  ///< An estimate for each of `times`.
};

struct ExperimentResults {
  std::vector<ExperimentRow> settings;
  std::size_t replications = 0;        ///< For each setting, including any that failed.
  std::vector<std::string> imprecise;  ///< The results that did not reach the `precision` within the limit.
};

}  // namespace weft
