// The run loop's decisions, as a table of phases, goals and statuses. No thread and no model is needed.
#include <gtest/gtest.h>

#include <stdexcept>

#include "../../runtime/loop/next_action.hpp"

namespace weft::detail {
namespace {

using enum Action;
using enum Phase;
constexpr Goal::Kind read = Goal::Kind::read;
constexpr Goal::Kind save = Goal::Kind::save;
constexpr Goal::Kind run = Goal::Kind::run;

// What is true of a status. With none of them, GVT is short of the limit and events are left.
enum Fact : unsigned {
  at_limit = 1U << 0,
  no_events = 1U << 1,
  at_stop = 1U << 2,
  at_error = 1U << 3,
  records_due = 1U << 4,
  replayable = 1U << 5,
  low_memory = 1U << 6,
  retuning = 1U << 7,
  past_deadline = 1U << 8,
  thrown = 1U << 9,
  interrupted = 1U << 10,
  first_grace_over = 1U << 11,
  second_grace_over = 1U << 12,
  call_due = 1U << 13,  // Of `observe`, at GVT.
  all_facts = (1U << 14) - 1,
};

Action decide(Phase phase, Goal::Kind kind, unsigned facts) {
  const auto has = [&](unsigned fact) { return (facts & fact) != 0; };
  const auto cause = [&](Fact fact, StopCause which) { return has(fact) ? StopCauses::bit(which) : 0; };
  static const std::exception_ptr error = std::make_exception_ptr(std::runtime_error("broken"));
  Status status{.gvt = start_of(has(at_limit) ? 10 : 5),
                .causes = {cause(low_memory, StopCause::memory) | cause(retuning, StopCause::retuning) |
                           cause(past_deadline, StopCause::deadline)},
                .has_events = !has(no_events),
                .has_records_due = has(records_due),
                .can_replay = has(replayable),
                .is_interrupted = has(interrupted | first_grace_over | second_grace_over),
                .exception = has(thrown) ? error : nullptr};
  if (has(at_stop | at_error)) status.halt = {status.gvt, {}, 0, has(at_error) ? error : nullptr};
  if (has(call_due)) status.next_observation = status.gvt.time;
  if (has(first_grace_over)) status.expired = Grace::for_workers;
  if (has(second_grace_over)) status.expired = Grace::for_records;
  return next_action(phase, {kind, start_of(10)}, status);
}

struct Row {
  Phase phase;
  Goal::Kind goal;
  unsigned facts;
  Action expected;
};

constexpr Row table[] = {
    {uninitialised, run, 0, initialise},
    {uninitialised, read, interrupted, initialise},
    {uninitialised, run, first_grace_over, report_interrupt},
    {uninitialised, save, thrown, report_exception},

    {quiescent, run, 0, advance},
    {quiescent, run, retuning, advance},
    {quiescent, run, low_memory, reclaim_memory},
    {quiescent, run, records_due | low_memory, deliver_records},
    {quiescent, run, at_limit, report_goal},
    {quiescent, run, at_limit | low_memory, report_goal},
    {quiescent, run, at_limit | interrupted, report_goal},
    {quiescent, run, at_limit | no_events, report_drained},
    {quiescent, run, at_limit | at_stop, report_stop},
    {quiescent, run, at_error, report_error},
    {quiescent, run, at_error | records_due, deliver_records},
    {quiescent, run, at_error | records_due | second_grace_over, report_interrupt},
    {quiescent, run, interrupted, report_interrupt},
    {quiescent, run, interrupted | no_events, report_drained},
    {quiescent, run, first_grace_over | records_due, deliver_records},
    {quiescent, run, thrown | records_due | at_error, report_exception},
    {quiescent, run, call_due, observe},
    {quiescent, run, call_due | records_due, deliver_records},
    {quiescent, run, call_due | at_limit, report_goal},
    {quiescent, run, call_due | at_stop, report_stop},
    {quiescent, run, call_due | interrupted, report_interrupt},
    {quiescent, save, call_due, report_goal},
    {quiescent, save, 0, report_goal},
    {quiescent, save, at_stop, report_goal},
    {quiescent, save, at_error, report_error},
    {quiescent, save, records_due, deliver_records},
    {quiescent, read, records_due | at_error, report_goal},

    {ahead, run, 0, advance},
    {ahead, run, records_due, deliver_records},
    {ahead, run, retuning, catch_up},
    {ahead, run, interrupted | records_due, catch_up},
    {ahead, run, thrown, catch_up},
    {ahead, run, low_memory, reclaim_memory},
    {ahead, run, low_memory | thrown, report_exception},
    {ahead, run, first_grace_over, report_interrupt},
    {ahead, run, at_limit, report_goal},
    {ahead, run, at_error, report_error},
    {ahead, run, at_error | thrown, report_exception},
    {ahead, save, 0, catch_up},
    {ahead, save, first_grace_over, report_interrupt},
    {ahead, read, 0, report_goal},

    {ahead, run, replayable, advance},
    {ahead, run, replayable | retuning, catch_up},
    {ahead, run, replayable | retuning | past_deadline, replay},
    {ahead, run, replayable | past_deadline | interrupted, catch_up},
    {ahead, run, replayable | at_error, replay},
    {ahead, run, replayable | at_limit, replay},
    {ahead, run, replayable | low_memory, replay},
    {ahead, run, replayable | thrown | past_deadline, replay},
    {ahead, run, replayable | at_error | interrupted, replay},
    {ahead, run, replayable | at_error | first_grace_over, report_interrupt},
    {ahead, run, replayable | first_grace_over, report_interrupt},
    {ahead, save, replayable, replay},
    {ahead, read, replayable | interrupted, replay},

    {replaying, run, thrown, replay},
    {replaying, run, interrupted, replay},
    {replaying, run, first_grace_over, report_interrupt},
    {replaying, run, first_grace_over | thrown, report_exception},

    {moving, run, at_limit | interrupted, move_events},
    {moving, save, 0, move_events},
    {moving, read, 0, move_events},
    {moving, run, first_grace_over, report_interrupt},

    {failed, run, 0, report_error},
    {failed, save, 0, report_error},
    {failed, read, 0, report_goal},
    {broken, read, 0, report_error},
};

TEST(NextAction, FollowsTheTable) {
  for (const Row& row : table)
    EXPECT_EQ(decide(row.phase, row.goal, row.facts), row.expected) << "in row " << &row - table;
}

TEST(NextAction, BeginsAShortRunWithAStepSinceItsStatusIsOutOfDate) {
  const Goal goal{.kind = run, .limit = start_of(10), .is_short = true};
  EXPECT_EQ(next_action(quiescent, goal, {.gvt = start_of(5), .has_events = true}), step);
  EXPECT_EQ(next_action(quiescent, goal, {.gvt = start_of(10), .has_events = false}), step);
}

// Calls `holds(phase, goal, facts, action)` for every case in which the workers have a status.
void expect_everywhere(const auto& holds) {
  for (const Phase phase : {quiescent, ahead}) {
    for (const Goal::Kind goal : {read, save, run}) {
      for (unsigned facts = 0; facts <= all_facts; ++facts) {
        ASSERT_TRUE(holds(phase, goal, facts, decide(phase, goal, facts)))
            << "phase " << static_cast<int>(phase) << ", goal " << static_cast<int>(goal) << ", facts "
            << facts;
      }
    }
  }
}

bool launches(Action action) { return action == advance || action == catch_up; }

TEST(NextAction, NeverLaunchesPastTheLimitAHaltOrTheGrace) {
  expect_everywhere([](Phase, Goal::Kind, unsigned facts, Action action) {
    return !launches(action) ||
           (facts & (at_limit | at_stop | at_error | first_grace_over | second_grace_over)) == 0;
  });
}

TEST(NextAction, AdvancesOnlyInARunThatNothingHasEnded) {
  expect_everywhere([](Phase, Goal::Kind goal, unsigned facts, Action action) {
    return action != advance ||
           (goal == run && (facts & (interrupted | thrown | low_memory | records_due)) == 0);
  });
}

TEST(NextAction, ReportsAnEndOnlyAfterItsRecordsAndAnyReplay) {
  expect_everywhere([](Phase phase, Goal::Kind goal, unsigned facts, Action action) {
    if (action < report_goal || action == report_interrupt || action == report_exception) return true;
    return (goal == read || (facts & records_due) == 0) && (phase == quiescent || (facts & replayable) == 0);
  });
}

TEST(NextAction, ReportsNoInterruptThatHasNotCome) {
  expect_everywhere([](Phase phase, Goal::Kind goal, unsigned facts, Action action) {
    // Only workers that can be replayed have a deadline, and a save's limit lies beyond those that are ahead.
    const bool is_possible =
        (facts & replayable) != 0 ||
        ((facts & past_deadline) == 0 && (phase != ahead || goal != save || (facts & at_limit) == 0));
    return !is_possible || action != report_interrupt ||
           (facts & (interrupted | first_grace_over | second_grace_over)) != 0;
  });
}

}  // namespace
}  // namespace weft::detail
