// The interface of the policy that decides when a simulation changes its execution mode or its placement. The
// engine carries out its decisions.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <weft/api/config.hpp>
#include <weft/api/result.hpp>
#include "../../sched/platform/platform.hpp"
#include "../../sched/worker.hpp"
#include "execution_mode.hpp"
#include "model_shape.hpp"

namespace weft::detail {

/// Wall times are in nanoseconds, on the clock of `Result::wall_seconds`.
struct Situation {
  std::span<const std::unique_ptr<Worker>> workers;  ///< The workers of the current mode.
  const ExecutionMode& mode;
  const Owners& owners;
  MemoryMeter& memory;
  Platform& platform;
  Time lookahead = 0;          ///< Between the workers, as the LPs are placed now.
  bool may_speculate = false;  ///< Whether the settings and the model allow speculation.
  Nanoseconds now = 0;
  Nanoseconds run_began = 0;
  Nanoseconds delivering = 0;  ///< The calling thread's time for records so far.
  Time end = never;
  /// Whether several workers of an optimistic run may keep no history, and the time for the snapshot that they
  /// need.
  bool may_drop_history = false;
  Nanoseconds snapshot_cost = 0;
};

struct Reconfiguration {
  ExecutionMode mode;
  std::optional<Owners> owners{};  ///< Needed if the number of workers changes.
};

/// All its functions are called on the thread that runs the simulation.
class TuningPolicy {
 public:
  virtual ~TuningPolicy() = default;

  /// Called when a single worker has run `init` for `done` LPs. Returns whether to reconfigure before the rest.
  virtual bool wants_to_share_init(LpId done, Nanoseconds elapsed) = 0;

  /// Called while the workers run. Returns when to call it again, on the clock of `Situation::now`.
  virtual Nanoseconds watch(const Situation& situation) = 0;
  /// Whether the workers should be made quiescent, so that the policy can reconfigure them.
  [[nodiscard]] virtual bool wants_to_reconfigure() const = 0;

  /// Called with the workers quiescent at `time`, if the policy has asked for it, or if the mode must go back
  /// to keeping a history.
  virtual std::optional<Reconfiguration> reconfigure(const Situation& situation, Time time) = 0;
  /// Called after each `reconfigure`. If the system refused a thread, there are fewer workers than were
  /// requested.
  virtual void follow_up(const Situation& situation, std::uint64_t moved_lps) = 0;

  [[nodiscard]] virtual std::vector<Tuning> choices() const = 0;
};

/// How a simulation starts.
struct StartingPoint {
  ExecutionMode mode;
  Owners owners;
  std::unique_ptr<TuningPolicy> policy{};  ///< Null if nothing is left to choose.
  bool samples_load = false;               ///< Whether the policy needs to know which LPs take the time.
  bool chooses_gvt_period = false;
};

/// `config` must have been resolved, and must outlive the policy. `chooses_workers` says whether it leaves the
/// number of workers to Weft. Throws `ConfigError` if `Config::place` returns an invalid worker.
StartingPoint plan_start(const Config& config, bool chooses_workers, const ModelShape& shape);

}  // namespace weft::detail
