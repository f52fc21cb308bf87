// A finished or partial study, as plain data.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "../catalog/model.hpp"
#include "facts.hpp"
#include "intervals.hpp"
#include "model_limit.hpp"
#include "noise.hpp"

namespace weft::detail {

struct StudyRun {
  std::size_t point = 0;  ///< Index into `StudyResults::points`.
  unsigned repeat = 0;    ///< From 0.
  Result result{};
  Fields results{};       ///< The model's own.
  Fields replications{};  ///< As `weft run --json` prints them. Empty without `--replications`.
  Noise noise{};
};

/// One setting, with all its repeats.
struct StudyPoint {
  /// One for each of `StudyResults::varied`. A base has "1" for `threads`, "sequential" for `sync`, and "" for
  /// the other options that do not define its workload.
  std::vector<std::string> values{};
  Settings settings{};   ///< As resolved. In a prediction `config.virtual_machine` has the costs used.
  bool is_base = false;  ///< The sequential run of a workload.
  std::size_t base = 0;  ///< Index of the point that this is compared with. A base has its own.
  bool is_oversubscribed =
      false;  ///< More threads than usable cores, counting any GVT helper. Never in a prediction.
  bool is_disturbed = false;  ///< See `mark_disturbed_points`.

  /// A run under `Config::profile`, for the time breakdown and GVT lag. In a measured study it is the warm-up,
  /// and is not included in the rates.
  std::optional<Result> profile{};
  std::optional<ModelLimit> limit{};  ///< Empty for a base, and if its workload was not explained.
  /// In weak scaling, the index of the base that has the size for one thread. Empty for a base.
  std::optional<std::size_t> unit_base{};

  // Filled by `summarise`.
  std::vector<std::size_t> runs{};  ///< Indices into `StudyResults::runs`, slowest first. May be empty.
  double median_rate = 0;
  double min_rate = 0;
  double max_rate = 0;
  Interval mean_rate{};
  double speedup = 0;     ///< The median rate divided by that of the base. 0 if either is unknown.
  double efficiency = 0;  ///< Parallel efficiency: the speed-up divided by the threads.
  /// The median rate for each thread, divided by that of `unit_base`. 0 if either is unknown.
  double weak_efficiency = 0;
};

struct StudyResults {
  std::string command{};
  std::string model{};
  MachineFacts machine{};
  BuildFacts build{};
  std::string date{};                 ///< When it began. Empty in the studies of earlier releases.
  std::vector<std::string> varied{};  ///< Names of the options with several values, without hyphens.
  bool predicted = false;
  std::string costs_origin{};  ///< Of a prediction: a sentence on which costs were given, and which calibrated.
  unsigned repeat = 1;         ///< The timed runs of each setting, for all seeds together.
  bool complete = true;        ///< False if it was interrupted.
  std::vector<StudyPoint> points{};  ///< Each base comes before the points that are compared with it.
  std::vector<StudyRun> runs{};      ///< The timed ones, in the order in which they ran.
  unsigned seeds = 1;  ///< The number of consecutive seeds that the repeats of a setting use in rotation.
  std::vector<std::string> per_thread{};  ///< Those of `varied` that grow in proportion to the threads.
  std::uint64_t workloads_version = 0;    ///< 0 unless `weft bench` ran it.
};

/// The settings of its point, with its own seed.
Settings settings_of_run(const StudyResults& study, const StudyRun& run);

/// Groups `runs` into their points, and works out rates, speed-ups and efficiencies.
void summarise(StudyResults& study);

/// A setting is disturbed if at least half of its runs lost over 5% of their time to other programs. A single
/// slow run does not count, since it widens the interval. Oversubscribed settings delay their own threads, and
/// are not judged. The study must be summarised.
void mark_disturbed_points(StudyResults& study);

bool is_disturbed(const StudyResults& study);

/// For each round that all of `points` have finished, the geometric mean of their event rates.
std::vector<double> rates_by_round(const StudyResults& study, std::span<const std::size_t> points);

/// Whether every setting's interval is within `precision` of its mean rate, such as 0.02.
bool has_precision(const StudyResults& study, double precision);

/// Whether `point` is faster than `other` beyond the noise of their runs. True if there are too few to tell.
bool has_clear_lead(const StudyResults& study, const StudyPoint& point, const StudyPoint& other);

/// The run of median rate, or the slower of the middle two. `point` must have runs.
const StudyRun& median_run(const StudyResults& study, const StudyPoint& point);

/// The point with the highest speed-up, excluding bases. If `base` is given, only points compared with it
/// count. Null if none has a speed-up yet.
const StudyPoint* best_point(const StudyResults& study, std::optional<std::size_t> base = {});

/// Of the points of the same base within 5% of `best`, the one with the fewest threads. That may be the base.
const StudyPoint& recommended_point(const StudyResults& study, const StudyPoint& best);

/// "--threads 4 --gvt fa": the varied options, and always the threads or, for a base, "--sync sequential".
std::string setting_text(const StudyResults& study, const StudyPoint& point);

}  // namespace weft::detail
