// The run loop's decisions. They depend on nothing but their arguments, so a table tests them without threads.
#pragma once

#include <cstdint>

#include "../../sched/platform/status.hpp"

namespace weft::detail {

/// The state of a simulation while its workers are stopped.
enum class Phase : std::uint8_t {
  uninitialised,  ///< `init` has not been called for every LP.
  quiescent,      ///< Every event before GVT has been handled, and no other.
  moving,         ///< The same, but some pending events have yet to follow their LPs to other workers.
  ahead,          ///< Some workers have committed events beyond GVT, and keep no history to undo them with.
  replaying,      ///< The events before GVT are being handled again, to take those workers back.
  failed,         ///< The model has raised an error. Its states can still be read.
  broken,         ///< The engine has failed, for instance for lack of memory. Not even the states can be read.
};

/// What the host's call needs of the loop.
struct Goal {
  enum class Kind : std::uint8_t {
    read,  ///< States that are exact wherever that is promised. No callback is called.
    save,  ///< A quiescent simulation whose records have been delivered. A stop is left for the next run.
    run,   ///< The same after all events before `limit`, or at a stop or an interrupt.
  };

  Kind kind = Kind::read;
  Stamp limit{};  ///< No worker goes beyond it.
};

enum class Action : std::uint8_t {
  // After these the loop goes on.
  initialise,
  advance,   ///< Reconfigure if that is wanted and possible, and launch the workers towards the limit.
  catch_up,  ///< Launch them only as far as the one that is furthest ahead.
  observe,   ///< Call the model's `observe`.
  replay,
  move_events,
  deliver_records,
  relieve_memory,
  // These end it.
  report_goal,  ///< For a run, that is its end time.
  report_drained,
  report_stop,
  report_interrupt,
  report_error,      ///< The model's, or the one that an earlier call has reported.
  report_exception,  ///< `Status::exception`.
};

Action next_action(Phase phase, const Goal& goal, const Status& status);

}  // namespace weft::detail
