#include "stage.hpp"

namespace weft::test::processes {
namespace {

TEST(Resources, RequestsAreGrantedByPriorityAndThenByArrival) {
  const Log log = log_of([](State& state, Env& env) -> Process {
    env.spawn(user(env, state.resource, "a", 0, 10, {.priority = 9}));
    env.spawn(user(env, state.resource, "b", 1, 1));
    env.spawn(user(env, state.resource, "c", 2, 1, {.priority = -0.5}));
    env.spawn(user(env, state.resource, "d", 3, 1));
    co_return;
  });
  EXPECT_EQ(log, (Log{"0 a begins", "10 c begins", "11 b begins", "12 d begins"}));
}

TEST(Resources, ASmallRequestWaitsBehindALargeOneUntilThatGivesUp) {
  const Log log = log_of([](State& state, Env& env) -> Process {
    state.resource = Resource(3);
    env.spawn(user(env, state.resource, "a", 0, 10, {.amount = 2}));
    env.spawn(user(env, state.resource, "large", 1, 1, {.amount = 3, .patience = 4}));
    env.spawn(user(env, state.resource, "small", 2, 1));
    env.spawn(user(env, state.resource, "balking", 3, 1, {.patience = 0}));
    env.spawn(user(env, state.resource, "urgent", 4, 0.5, {.priority = -1, .patience = 0}));
    co_return;
  });
  EXPECT_EQ(log,
            (Log{"0 a begins", "3 balking gave up", "4 urgent begins", "5 large gave up", "5 small begins"}));
}

TEST(Resources, PreemptionTakesFromTheLeastUrgentAndOnlyIfThatIsEnough) {
  StageSimulation simulation = simulation_of([](State& state, Env& env) -> Process {
    state.resource = Resource(3);
    env.spawn(user(env, state.resource, "a", 0, 10, {.priority = 5}));
    env.spawn(user(env, state.resource, "b", 1, 10, {.priority = 5}));
    env.spawn(user(env, state.resource, "c", 2, 10, {.priority = 1}));
    env.spawn(
        user(env, state.resource, "all", 3, 1, {.amount = 3, .priority = 1, .preempt = true, .patience = 1}));
    env.spawn(user(env, state.resource, "one", 5, 1, {.priority = 2, .preempt = true}));
    co_return;
  });
  EXPECT_EQ(log_of(simulation),
            (Log{"0 a begins", "1 b begins", "2 c begins", "4 all gave up", "5 one begins", "5 b preempted"}));
  EXPECT_EQ(simulation.state(0).resource.statistics().preempted, 1);
}

// It is woken, and loses its claim before it runs.
Process woken_holder(State& state, Env& env, bool lets_go) {
  Claim claim = co_await env.acquire(state.resource, {.priority = 1});
  co_await env.get(state.store);
  const Claim moved = std::move(claim);
  EXPECT_TRUE(moved.preempted());
  if (lets_go) moved.release();
  report(env, "holder", co_await env.hold(1));
}

TEST(Resources, APreemptedHolderThatWasAboutToRunIsInterruptedUnlessItLetsGo) {
  const Log log = log_of([](State& state, Env& env) -> Process {
    for (const bool lets_go : {false, true}) {
      env.spawn(woken_holder(state, env, lets_go));
      co_await env.hold(5);
      co_await env.put(state.store, 0);
      const Claim claim = co_await env.acquire(state.resource, {.preempt = true});
      co_await env.hold(5);
    }
  });
  EXPECT_EQ(log, (Log{"5 holder interrupted", "16 holder done"}));
}

Process heir(Env& env, Claim claim) {
  env.adopt(claim);
  report(env, "heir", co_await env.hold(10));
}

TEST(Resources, AClaimCanBePassedToAnotherProcess) {
  const Log log = log_of([](State& state, Env& env) -> Process {
    Claim claim = co_await env.acquire(state.resource);
    env.spawn(heir(env, std::move(claim)));
    env.spawn(user(env, state.resource, "urgent", 2, 1, {.priority = -1, .preempt = true}));
    report(env, "parent", co_await env.hold(5));
  });
  EXPECT_EQ(log, (Log{"2 urgent begins", "2 heir interrupted", "5 parent done"}));
}

TEST(Resources, StatisticsCoverTheTimeSinceTheLastReset) {
  StageSimulation simulation = simulation_of([](State& state, Env& env) -> Process {
    env.spawn(user(env, state.resource, "a", 0, 4));
    env.spawn(user(env, state.resource, "b", 1, 8));
    env.spawn(user(env, state.resource, "c", 2, 1, {.patience = 1}));
    env.spawn(user(env, state.other, "first used after the reset", 15, 5));
    state.tallies[0].add(1);
    co_return;
  });
  simulation.run_until(10);
  const ResourceStatistics before = simulation.state(0).resource.statistics();
  EXPECT_EQ(before.utilization(10), 1);
  EXPECT_DOUBLE_EQ(before.queue.length.mean(10), 0.4);
  EXPECT_EQ(before.queue.length.max(), 2);
  EXPECT_EQ(before.queue.wait.count(), 2);
  EXPECT_EQ(before.queue.wait.mean(), 1.5);
  EXPECT_EQ(before.queue.abandoned, 1);

  simulation.modify(0, [&](auto& state) { simulation.model().reset_statistics(state, 10); });
  simulation.run();
  const ResourceStatistics after = simulation.state(0).resource.statistics();
  EXPECT_DOUBLE_EQ(after.utilization(20), 0.2);
  EXPECT_EQ(after.queue.length.max(), 0);
  EXPECT_EQ(after.queue.wait.count() + after.queue.abandoned, 0);
  EXPECT_EQ(simulation.state(0).other.statistics().utilization(20), 0.5);
  EXPECT_EQ(simulation.state(0).tallies[0].count(), 0);
}

}  // namespace
}  // namespace weft::test::processes
