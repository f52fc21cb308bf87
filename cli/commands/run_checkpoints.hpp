// A run that is saved, or resumed, or both.
#pragma once

#include <chrono>
#include <memory>
#include <optional>

#include <weft/api/errors.hpp>
#include "../../checkpoint/contents.hpp"
#include "../terminal/interrupt_guard.hpp"
#include "command.hpp"
#include "run_files.hpp"

namespace weft::detail {

/// Throws `ConfigError` if the options for checkpoints conflict with others.
void refuse_checkpoint_conflicts(const ModelDescription& model, const Settings& settings);

class RunCheckpoints {
 public:
  static bool are_wanted(const Settings& settings) {
    return !settings.checkpoint.empty() || !settings.resume.empty();
  }

  /// Loads the checkpoint to resume, if any, into `run`. Throws `ConfigError` if that fails, or if saving would
  /// fail.
  RunCheckpoints(const Program& program, const ModelDescription& model, AnySimulation& run);

  /// The notes of the checkpoint that was resumed.
  [[nodiscard]] const Notes& resumed() const { return resumed_; }

  /// Interrupts the run if a checkpoint is due, or a signal has asked for one.
  void watch(const Progress& progress);
  /// Use it instead of `AnySimulation::execute`.
  Outcome execute(RunFiles& files, const InterruptGuard& guard);
  /// Throws the error if the last checkpoint could not be written. Call it after showing the results.
  void report_failure() const;

 private:
  using Clock = std::chrono::steady_clock;

  void resume(const ModelDescription& model);
  void note_reseeding();
  void warn_of_gaps(Time resumed_at) const;
  void try_to_save(RunFiles& files, StopReason reason);

  const Program& program_;
  AnySimulation& run_;
  const Settings& settings_;
  Resumable& resumable_;
  std::unique_ptr<Codec> codec_;
  Notes fingerprint_;
  Notes resumed_;
  Clock::time_point last_saved_;
  std::uint64_t events_when_due_ = 0;
  std::optional<CheckpointError> failure_;
};

}  // namespace weft::detail
