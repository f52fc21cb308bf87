// The status of a simulation while its workers are stopped.
#pragma once

#include <exception>
#include <optional>

#include "../partition/halts.hpp"
#include "../partition/stop_flag.hpp"

namespace weft::detail {

/// The input to the run loop's decisions. It covers every worker of every rank, so all ranks make the same
/// decisions.
struct Status {
  Stamp gvt{};
  Stamp frontier{};            ///< The latest event that any worker has committed.
  std::optional<Halt> halt{};  ///< The stop or the error that takes effect at GVT.
  StopCauses causes{};
  std::optional<LpId> next_to_init{};  ///< The first LP that may not have been initialised yet.
  bool has_events = false;             ///< Or halts, or a pending call of `observe`.
  bool has_records_due = false;
  bool can_replay = false;  ///< Workers that are ahead of GVT can be taken back to it.
  bool is_interrupted = false;
  Grace expired = Grace::none;  ///< The longest grace period after the interrupt that has expired.
  /// An exception from a callback, or a `MemoryError`. It ends the host's call, but the simulation can be
  /// continued.
  std::exception_ptr exception{};
  Time next_observation = never;  ///< The time of the pending call of `observe`. GVT does not pass it.

  /// Only workers that keep no history can be ahead of GVT.
  [[nodiscard]] bool is_any_ahead() const { return before(gvt, frontier); }
};

}  // namespace weft::detail
