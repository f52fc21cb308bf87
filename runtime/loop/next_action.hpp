// The run loop's decisions. They depend only on their arguments, so they can be tested without threads.
#pragma once

#include <cstdint>

#include "../../sched/platform/status.hpp"

namespace weft::detail {

/// The state of a simulation while its workers are stopped.
enum class Phase : std::uint8_t {
  uninitialised,  ///< `init` has not been called for every LP.
  quiescent,      ///< Every event before GVT has been handled, and no other.
  moving,         ///< Quiescent, but some pending events have not yet been moved to their LPs' new workers.
  ahead,          ///< Some workers have committed events beyond GVT, and have no history to undo them.
  replaying,      ///< The run is being repeated up to GVT, to undo what those workers did beyond it.
  failed,         ///< The model has raised an error. Its states can still be read.
  broken,         ///< The engine has failed, for instance for lack of memory. Not even the states can be read.
};

/// The condition that the host's call needs the loop to establish.
struct Goal {
  enum class Kind : std::uint8_t {
    read,  ///< States can be read, and are exact wherever the API promises that. No callback is called.
    save,  ///< The simulation is quiescent and its records are delivered. A stop is left for the next run.
    run,   ///< Like `save`, after all events before `limit` are handled, or at a stop or an interrupt.
  };

  Kind kind = Kind::read;
  Stamp limit{};  ///< No worker goes beyond it.
  /// The run is expected to take only a few events, and the calling thread is the only worker. The status is
  /// out of date until `Action::step` has cleared this.
  bool is_short = false;
};

enum class Action : std::uint8_t {
  // The loop continues after these actions.
  initialise,
  step,      ///< Handle a few events on the calling thread, without a launch.
  advance,   ///< Reconfigure if that is wanted and possible, and launch the workers towards the limit.
  catch_up,  ///< Launch them only as far as the one that is furthest ahead.
  observe,   ///< Call the model's `observe`.
  replay,
  move_events,
  deliver_records,
  reclaim_memory,
  // These actions end the loop.
  report_goal,  ///< The goal has been reached. For a run, the goal is its end time.
  report_drained,
  report_stop,
  report_interrupt,
  report_error,      ///< Throw the model's error, or the error that an earlier call has reported.
  report_exception,  ///< Rethrow `Status::exception`.
};

Action next_action(Phase phase, const Goal& goal, const Status& status);

}  // namespace weft::detail
