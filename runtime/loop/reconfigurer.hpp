// Carries out the changes of execution mode and placement that the tuning policy asks for. It also makes sure
// that there is a replay snapshot while the workers keep no history.
#pragma once

#include <memory>

#include "callbacks.hpp"
#include "replay.hpp"
#include "stopwatch.hpp"

namespace weft::detail {

class Reconfigurer {
 public:
  /// If `policy` is null, the mode and the placement never change.
  Reconfigurer(WorkerPool& pool, Replay& replay, const Stopwatch& stopwatch, const Callbacks& callbacks,
               std::unique_ptr<TuningPolicy> policy)
      : pool_(pool),
        replay_(replay),
        stopwatch_(stopwatch),
        callbacks_(callbacks),
        policy_(std::move(policy)) {}

  void replace_policy(std::unique_ptr<TuningPolicy> policy) { policy_ = std::move(policy); }
  [[nodiscard]] std::vector<Tuning> choices() const {
    return policy_ ? policy_->choices() : std::vector<Tuning>();
  }

  /// Like `WorkerPool::initialise`. If it starts with one worker, the policy may add more workers part-way.
  void initialise(KeepRecords records, const std::function<bool(Worker&)>& should_continue);
  void begin_run(Time end);

  /// Called while the workers run. Lets the policy observe them, and stops them if a change is wanted. Returns
  /// how soon to call it again.
  Nanoseconds watch(Nanoseconds now);
  /// Whether the workers should be made quiescent, so that `reconfigure` can be called.
  [[nodiscard]] bool is_wanted(Nanoseconds now) const;
  /// Makes any change that is wanted. The workers must be quiescent at `time`, and about to be launched.
  void reconfigure(Time time);

 private:
  [[nodiscard]] Nanoseconds policy_time(Nanoseconds now) const;
  [[nodiscard]] Situation situation(Nanoseconds now) const;
  [[nodiscard]] bool may_drop_history(Nanoseconds now) const;
  void stop_workers();
  void follow_policy(Time time);

  WorkerPool& pool_;
  Replay& replay_;
  const Stopwatch& stopwatch_;
  const Callbacks& callbacks_;
  std::unique_ptr<TuningPolicy> policy_;
  bool has_lookahead_ = stop_delay_for(pool_.config().lookahead, pool_.config().links) > 0;
  Time end_ = never;
  // These times are on the clock of `policy_time`.
  Nanoseconds run_began_ = 0;
  Nanoseconds next_watch_ = 0;
  unsigned checks_since_wanted_ = 0;
};

}  // namespace weft::detail
