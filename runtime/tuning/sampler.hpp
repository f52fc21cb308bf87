// Has the workers sample their traffic for a while, and collects the samples.
#pragma once

#include <optional>

#include "../placement/partitioner.hpp"
#include "policy.hpp"

namespace weft::detail {

/// Its clock is the argument `events`: the number of events that the simulation has handled so far.
class Sampler {
 public:
  /// Requests about `samples` samples. The longer ago the last sampling was, the more events they are spread
  /// over. `event_cost` is the wall time per event.
  void start_usual(const Situation& situation, double events, std::size_t samples, double event_cost);
  /// Requests a sample of every send, during the next `samples` events.
  void start_dense(const Situation& situation, double events, std::size_t samples);

  [[nodiscard]] bool is_started() const { return period_.has_value(); }
  [[nodiscard]] bool is_dense() const { return period_ && period_->stride == 1; }
  [[nodiscard]] bool is_complete(double events) const { return period_ && events >= period_->until; }

  /// Stops sampling, and returns the samples if they are complete. The workers must be stopped.
  std::optional<Partitioner::Observation> collect(const Situation& situation, double events);

 private:
  struct Period {
    double from;
    double until;
    double stride;
  };

  void start(const Situation& situation, double events, std::size_t samples, double length);

  std::optional<Period> period_;
  double collected_ = 0;
};

}  // namespace weft::detail
