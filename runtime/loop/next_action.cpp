#include "next_action.hpp"

#include <optional>

namespace weft::detail {
namespace {

// Catching up takes more memory. After a memory alarm it is therefore allowed only if a replay is impossible
// and no exception is pending. The loop then first tries to free memory.
bool can_catch_up(const Goal& goal, const Status& status) {
  const bool lacks_memory = status.causes.has(StopCause::memory) && (status.can_replay || status.exception);
  const bool is_late =
      status.is_interrupted ? status.expired != Grace::none : status.causes.has(StopCause::deadline);
  return before(status.gvt, goal.limit) && !status.halt && !lacks_memory && !is_late;
}

// If some workers are ahead, the simulation is made quiescent by letting the others catch up, or else by a
// replay. Returns nothing if the host's call has to end without either.
std::optional<Action> action_while_ahead(const Goal& goal, const Status& status) {
  const bool is_run = goal.kind == Goal::Kind::run;
  if (status.can_replay && !is_run) return Action::replay;  // Only a run may move the simulation on.
  if (goal.kind == Goal::Kind::read) return std::nullopt;
  if (!can_catch_up(goal, status))
    return status.can_replay && status.expired == Grace::none ? std::optional(Action::replay) : std::nullopt;
  if (status.exception) return Action::catch_up;
  if (status.has_records_due && !status.is_interrupted) return Action::deliver_records;
  if (status.causes.has(StopCause::memory)) return Action::reclaim_memory;
  const bool must_quiesce = !is_run || status.is_interrupted || status.causes.has(StopCause::retuning);
  return must_quiesce ? Action::catch_up : Action::advance;
}

// The workers are quiescent, or as close to it as they can be brought for now. A stop or an error is reported
// only after the records that precede it.
Action action_at_rest(const Goal& goal, const Status& status, bool is_ahead) {
  if (status.exception) return Action::report_exception;
  if (goal.kind == Goal::Kind::read) return Action::report_goal;
  if (status.expired == Grace::for_records) return Action::report_interrupt;
  if (status.has_records_due) return Action::deliver_records;
  if (is_ahead && status.can_replay) return Action::report_interrupt;
  if (status.halt && status.halt->error) return Action::report_error;
  if (goal.kind == Goal::Kind::save)
    return is_ahead && !status.halt ? Action::report_interrupt : Action::report_goal;
  if (status.halt) return Action::report_stop;

  const bool is_at_limit = !before(status.gvt, goal.limit);
  if (!is_at_limit && !status.is_interrupted) {
    if (status.causes.has(StopCause::memory)) return Action::reclaim_memory;
    return status.gvt == start_of(status.next_observation) ? Action::observe : Action::advance;
  }
  if (!status.has_events) return Action::report_drained;
  return is_at_limit ? Action::report_goal : Action::report_interrupt;
}

// Returns `work`, unless the grace period of an interrupt has expired. The work is then left for the next call.
Action within_grace(Action work, const Status& status) {
  if (status.expired == Grace::none) return work;
  return status.exception ? Action::report_exception : Action::report_interrupt;
}

}  // namespace

Action next_action(Phase phase, const Goal& goal, const Status& status) {
  switch (phase) {
    case Phase::uninitialised:
      return status.exception ? Action::report_exception : within_grace(Action::initialise, status);
    case Phase::quiescent:
      return goal.is_short ? Action::step : action_at_rest(goal, status, false);
    case Phase::ahead:
      return action_while_ahead(goal, status).value_or(action_at_rest(goal, status, true));
    case Phase::replaying:
      return within_grace(Action::replay, status);
    case Phase::moving:
      return within_grace(Action::move_events, status);
    case Phase::failed:
      return goal.kind == Goal::Kind::read ? Action::report_goal : Action::report_error;
    case Phase::broken:
      break;
  }
  return Action::report_error;
}

}  // namespace weft::detail
