// Holding, spawning, sub-processes, joining, interrupts and `first_of`.
#include <memory>
#include <stdexcept>

#include "stage.hpp"

namespace weft::test::processes {
namespace {

TEST(Processes, SpawnedProcessesStartInOrderOnceTheirParentWaits) {
  const Log log = log_of([](State& /*state*/, Env& env) -> Process {
    env.spawn(sleeper(env, "a", 2));
    env.spawn(sleeper(env, "b", 2));
    env.spawn(sleeper(env, "c", 0));
    env.emit("spawned");
    report(env, "parent", co_await env.hold(2));
  });
  EXPECT_EQ(log, (Log{"0 spawned", "0 c done", "2 parent done", "2 a done", "2 b done"}));
}

TEST(Processes, AnInterruptEndsOneWaitAndLeavesNoEventBehind) {
  StageSimulation simulation = simulation_of([](State& /*state*/, Env& env) -> Process {
    const ProcessId id = env.spawn([](Env& own) -> Process {
      co_await sleeper(own, "first", 100);
      co_await sleeper(own, "second", 1);
      co_await sleeper(own, "third", for_ever);
    }(env));
    co_await env.hold(3);
    env.interrupt(id);
    env.interrupt(id);
    co_await env.hold(2);
    env.interrupt(id);
  });
  EXPECT_EQ(log_of(simulation), (Log{"3 first interrupted", "4 second done", "5 third interrupted"}));
  EXPECT_EQ(simulation.now(), 5);
  EXPECT_EQ(simulation.run().committed_events, 3);
}

TEST(Processes, AnInterruptOfAProcessThatIsAboutToRunEndsItsNextWait) {
  const Log log = log_of([](State& /*state*/, Env& env) -> Process {
    env.interrupt(env.spawn(sleeper(env, "new", 5)));
    env.interrupt(env.current());
    report(env, "self", co_await env.hold(1));
    report(env, "self", co_await env.hold(1));
  });
  EXPECT_EQ(log, (Log{"0 self interrupted", "0 new interrupted", "1 self done"}));
}

TEST(Processes, TheIdOfAnEndedProcessDoesNotReachItsSuccessor) {
  const Log log = log_of([](State& /*state*/, Env& env) -> Process {
    const ProcessId old = env.spawn(sleeper(env, "old", 1));
    co_await env.hold(2);
    const ProcessId successor = env.spawn(sleeper(env, "successor", 2));
    co_await env.hold(1);
    for (const ProcessId id : {old, ProcessId()}) {
      EXPECT_FALSE(env.is_alive(id));
      env.interrupt(id);
      env.kill(id);
      report(env, "join", co_await env.join(id));
    }
    EXPECT_TRUE(env.is_alive(successor));
  });
  EXPECT_EQ(log, (Log{"1 old done", "3 join done", "3 join done", "4 successor done"}));
}

Process joiner(Env& env, const char* name, ProcessId awaited, Time patience) {
  report(env, name, co_await env.join(awaited, {.patience = patience}));
}

TEST(Processes, JoinersContinueInTheOrderInWhichTheyBeganToWait) {
  const Log log = log_of([](State& /*state*/, Env& env) -> Process {
    const ProcessId worker = env.spawn(sleeper(env, "worker", 5));
    env.spawn(joiner(env, "a", worker, 1));
    env.spawn(joiner(env, "b", worker, for_ever));
    env.spawn(joiner(env, "c", worker, 2));
    env.spawn(joiner(env, "d", worker, 9));
    co_return;
  });
  EXPECT_EQ(log, (Log{"1 a gave up", "2 c gave up", "5 worker done", "5 b done", "5 d done"}));
}

Subprocess<std::unique_ptr<int>> count_down(Env& env, int steps) {
  if (steps == 0) co_return std::make_unique<int>(0);
  co_await env.hold(1);
  std::unique_ptr<int> total = co_await count_down(env, steps - 1);
  *total += steps;
  co_return total;
}

Subprocess<int> at_once(int value) {
  if (value < 0) throw std::out_of_range("negative");
  co_return value;
}

TEST(Processes, ASubprocessReturnsAValueOrThrowsToItsCaller) {
  const Log log = log_of([](State& /*state*/, Env& env) -> Process {
    const std::unique_ptr<int> total = co_await count_down(env, 3);
    env.emit(std::to_string(*total));
    try {
      co_await at_once(-1);
    } catch (const std::out_of_range& error) {
      env.emit(error.what());
    }
    int sum = 0;  // So many calls would overflow the stack if each left something on it.
    for (int call = 0; call < 300'000; ++call) sum += co_await at_once(1);
    env.emit(std::to_string(sum));
  });
  EXPECT_EQ(log, (Log{"3 6", "3 negative", "3 300000"}));
}

// These have no local variable, and so GCC 12.2 lays their frames out wrongly.
Subprocess<int> wait_in_a_condition(Env& env) {
  if (co_await env.hold(1)) co_return 7;
  co_return 0;
}
Process loop_on_a_condition(Env& env) {
  while (co_await wait_in_a_condition(env) == 7) env.emit("tick");
}

TEST(Processes, ACoroutineWhoseOnlyWaitIsInAConditionRunsAndIsDestroyed) {
  const Log log = log_of([](State& /*state*/, Env& env) -> Process {
    const ProcessId id = env.spawn(loop_on_a_condition(env));
    co_await env.hold(2.5);
    env.kill(id);
  });
  EXPECT_EQ(log, (Log{"1 tick", "2 tick"}));
}

TEST(FirstOf, TakesOnlyTheFirstAndWithdrawsTheOthers) {
  const Log log = log_of([](State& state, Env& env) -> Process {
    env.spawn(user(env, state.resource, "a", 0, 4));
    env.spawn(user(env, state.other, "b", 0, 4));
    co_await env.hold(1);
    for (const Time delay : {2, 9, 9}) {
      const auto [dock, other, item, is_late] = co_await env.first_of(
          env.acquire(state.resource), env.acquire(state.other), env.get(state.store), env.hold(delay));
      env.emit(std::string(dock ? "dock" : "") + (other ? "other" : "") + (item ? "item" : "") +
               (is_late ? "late" : ""));
      EXPECT_EQ(state.resource.queue_length() + state.other.queue_length() + state.store.waiting_gets(), 0);
    }
  });
  EXPECT_EQ(log, (Log{"0 a begins", "0 b begins", "3 late", "4 dock", "4 dock"}));
}

TEST(FirstOf, AWithdrawalDoesNotLetAnotherRequestOfTheSameProcessThrough) {
  StageSimulation simulation = simulation_of([](State& state, Env& env) -> Process {
    state.level = Level(10, 3);
    const auto [much, little, is_late] =
        co_await env.first_of(env.get(state.level, 5), env.get(state.level, 2), env.hold(1));
    EXPECT_TRUE(!much && little && !is_late);
    const auto [first, second] = co_await env.first_of(env.get(state.level, 5, {.patience = 1}), env.hold(1));
    report(env, "patience before hold", first || second);
    env.spawn([](State& own_state, Env& own) -> Process {
      const auto [large, small] =
          co_await own.first_of(own.get(own_state.level, 4), own.get(own_state.level, 1));
      report(own, "behind", large || small);
    }(state, env));
    co_await env.get(state.level, 9, {.patience = 1});
  });
  EXPECT_EQ(log_of(simulation), (Log{"1 patience before hold gave up"}));
  EXPECT_EQ(simulation.state(0).level.amount(), 1);
}

Process echo(Env& env, Store<int>& from, Store<int>& to) {
  while (const std::optional<int> item = co_await env.get(from)) co_await env.put(to, *item + 1);
}

TEST(Processes, ProcessesThatWakeEachOtherForEverDoNotKeepARunFromStopping) {
  StageSimulation simulation = simulation_of([](State& state, Env& env) -> Process {
    Store<int> replies;
    env.spawn(echo(env, state.store, replies));
    env.spawn(echo(env, replies, state.store));
    co_await env.put(state.store, 0);
    co_await env.hold(0);
    env.stop();
    co_await env.hold(for_ever);
  });
  EXPECT_EQ(simulation.run().reason, StopReason::stopped);
}

}  // namespace
}  // namespace weft::test::processes
