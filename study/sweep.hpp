// Plans and runs a sweep: timed runs of every combination of some option values. Studies, predictions, presets
// and the benchmark are all sweeps.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "results.hpp"

namespace weft::detail {

/// An option, without its hyphens, and the values that it takes in turn.
struct Axis {
  std::string option;
  std::vector<std::string> texts;
};

/// When a study stops adding rounds to its `SweepRequest::repeat`.
struct StoppingRule {
  /// Gets the summarised results after each round. If it is empty, no round is added.
  std::function<bool(const StudyResults&)> is_precise{};
  double seconds = 60;  ///< No round is added that would make all the runs together take longer than this.
};

struct SweepRequest {
  /// The last varies fastest. If none has several values and `threads` is not among them, the threads are 1, 2,
  /// 4, ... up to the usable cores, or in a prediction up to 64. A prediction also takes `cost_options`:
  /// `event-cost`, `latency` and the rest, as in {"event-cost", {"1.208ms"}}.
  std::vector<Axis> axes{};
  unsigned repeat = 3;  ///< A prediction is deterministic, and runs each setting once.
  bool predicted = false;
  /// Where the journal is kept, from which the same sweep resumes. It is created. Empty: nothing is saved.
  std::string folder{};
  std::string command{};          ///< For `StudyResults::command`.
  std::string program_version{};  ///< For `build_facts`.
  bool is_fresh = false;          ///< Discard the runs that are in the folder.
  StoppingRule stopping_rule{};
  /// If set, only the combinations for which it returns true are run.
  std::function<bool(const Settings&)> includes{};
  unsigned seeds = 1;        ///< Each setting has `repeat` runs with each of this many consecutive seeds.
  std::string per_thread{};  ///< For weak scaling: a list such as "lps=5000".
  bool explains = false;     ///< Each workload gets one more sequential run, to find the model's own limits.
};

struct SweepProgress {
  std::size_t finished = 0;  ///< Runs, including warm-ups and those that were already in the journal.
  std::size_t total = 0;
  std::string activity{};  ///< Such as the setting that is running.
  std::optional<double> seconds_left{};
};

struct SweepHooks {
  std::function<void(const SweepProgress&)> on_progress{};
  std::function<void(const std::string&)> on_note{};  ///< The model's warnings, and that a study is resumed.
  /// Polled a few times a second. Once it returns true, the current run is discarded and the sweep returns.
  std::function<bool()> is_interrupted{};
};

/// Two runs of one workload committed different events.
class ChecksumError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Returns summarised results. Throws `ConfigError` before anything runs, or later `ChecksumError` or what a
/// run threw.
StudyResults run_sweep(const ModelDescription& model, const SweepRequest& sweep, const SweepHooks& hooks = {});

}  // namespace weft::detail
