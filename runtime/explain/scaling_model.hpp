// What a measured run would do on several threads. The placements are the tuner's, and so is the cost model.
#pragma once

#include <optional>
#include <vector>

#include "../placement/partitioner.hpp"
#include "../tuning/cost_model.hpp"
#include "explainer.hpp"

namespace weft::detail {

/// What has been measured, beyond the figures of an `Explanation`. Times are in nanoseconds.
struct MeasuredRun {
  struct Interval {
    double work;
    double critical;  ///< What it added to the costliest chain.
  };

  std::vector<Interval> intervals{};
  std::vector<LoadSample> load{};  ///< Evenly spread over the work.
  Partitioner::Observation traffic{};
  double pending = 0;
  double pauses = 0;
  double active_lps = 0;  ///< Those that had an event.
  bool saves_periodically = false;
};

/// Changes to the model or its settings, whose effect is to be predicted.
struct WhatIf {
  bool copies_are_free = false;
  bool placement_is_automatic = false;
  Time lookahead = 0;
};

struct ScalingForecast {
  unsigned threads = 1;
  double ceiling = 1;
  double speedup = 1;
  double crossing = 0;
  Bottleneck bottleneck = Bottleneck::none;
};

class ScalingModel {
 public:
  /// `figures` has at least one event. It outlives the model, and so does `question`.
  ScalingModel(const Explanation& figures, MeasuredRun run, const Config& resolved,
               const ScalingQuestion& question);

  [[nodiscard]] ScalingForecast forecast(unsigned threads) const;
  [[nodiscard]] double speedup(unsigned threads, const WhatIf& change) const;
  /// Which of the model's own limits makes its critical path as long as it is.
  [[nodiscard]] Bottleneck cause_of_critical_path() const;

  [[nodiscard]] bool has_explicit_placement() const {
    return question_.place || question_.placement != Placement::automatic;
  }
  [[nodiscard]] const Config& config() const { return config_; }
  [[nodiscard]] double pauses() const { return run_.pauses; }

 private:
  struct Choice {
    ExecutionMode mode{};
    PlacementQuality placement{};
    TimePerEvent time{};
  };

  [[nodiscard]] Workload workload_for(const WhatIf& change) const;
  [[nodiscard]] std::optional<PlacementQuality> explicit_placement(WorkerId workers) const;
  [[nodiscard]] std::vector<PlacementQuality> placements(WorkerId workers, const WhatIf& change) const;
  [[nodiscard]] Choice best_choice(unsigned threads, const WhatIf& change) const;
  [[nodiscard]] double least_time(unsigned threads) const;
  [[nodiscard]] double speedup_of(const Choice& choice) const;
  [[nodiscard]] double time_for_pauses() const;
  [[nodiscard]] Bottleneck bottleneck_of(const ScalingForecast& forecast, const Choice& choice) const;

  const Explanation& figures_;
  MeasuredRun run_;
  const ScalingQuestion& question_;
  Config config_;  // With an automatic placement.
  Partitioner partitioner_{config_};
  double work_ = figures_.work_seconds * 1e9;
  double serial_ = figures_.serial_seconds * 1e9;
  double events_ = static_cast<double>(figures_.events);
};

}  // namespace weft::detail
