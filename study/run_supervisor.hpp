// Carries out the runs of a sweep, one at a time. It reports their progress, interrupts them on request, and
// adds the setting to their errors.
#pragma once

#include <chrono>
#include <exception>
#include <functional>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include <weft/api/explanation.hpp>
#include "../catalog/standstill_alarm.hpp"
#include "noise.hpp"
#include "plan.hpp"

namespace weft::detail {

/// Thrown if `SweepHooks::is_interrupted` has ended a run.
struct SweepInterrupted : std::exception {};

class RunSupervisor {
 public:
  using ShowProgress = std::function<void(const std::string& activity, double share_done)>;

  struct Run {
    const Recipe& recipe;
    std::string setting;   ///< For errors.
    std::string activity;  ///< For progress reports.
    double most_seconds = std::numeric_limits<double>::infinity();
  };

  RunSupervisor(const SweepHooks& hooks, ShowProgress show) : hooks_(hooks), show_(std::move(show)) {}

  /// Runs the recipe's model with these `settings`, on the recipe's CPUs.
  Outcome execute(const Run& run, const Settings& settings);
  Explanation explain(const Run& run, std::vector<unsigned> threads);

  /// The seconds since the latest run began.
  [[nodiscard]] double elapsed() const { return std::chrono::duration<double>(Clock::now() - began_).count(); }
  /// The noise that was measured during the latest call of `execute`.
  [[nodiscard]] const Noise& noise() const { return noise_; }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] bool is_interrupted() const { return hooks_.is_interrupted && hooks_.is_interrupted(); }
  void begin(const Run& run);
  void supervise(const Run& run, AnySimulation& simulation, const std::function<void()>& work);

  const SweepHooks& hooks_;
  ShowProgress show_;
  Clock::time_point began_;
  Noise noise_;
  StandstillAlarm alarm_;
};

}  // namespace weft::detail
