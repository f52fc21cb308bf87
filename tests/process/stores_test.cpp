// Stores, levels and conditions.
#include <memory>

#include "stage.hpp"

namespace weft::test::processes {
namespace {

Process consumer(Env& env, Store<int>& store, const char* name, WaitOptions options = {}) {
  const std::optional<int> item = co_await env.get(store, options);
  report(env, name + (item ? ' ' + std::to_string(*item) : ""), item.has_value());
}

TEST(Stores, ItemsLeaveInOrderAndAFullStoreMakesItsProducerWait) {
  StageSimulation simulation = simulation_of([](State& state, Env& env) -> Process {
    state.store = Store<int>(2);
    env.spawn(consumer(env, state.store, "a"));
    env.spawn(consumer(env, state.store, "urgent", {.priority = -1}));
    env.spawn(consumer(env, state.store, "impatient", {.patience = 0.5}));
    co_await env.hold(1);
    for (int item = 1; item <= 4; ++item) co_await env.put(state.store, item);
    report(env, "put", co_await env.put(state.store, 5, {.patience = 1}));
    env.spawn(consumer(env, state.store, "b"));
    report(env, "put", co_await env.put(state.store, 6));
    co_await consumer(env, state.store, "c");
    co_await consumer(env, state.store, "d");
  });
  EXPECT_EQ(log_of(simulation), (Log{"0.5 impatient gave up", "1 urgent 1 done", "1 a 2 done", "2 put gave up",
                                     "2 b 3 done", "2 put done", "2 c 4 done", "2 d 6 done"}));
  const StockStatistics statistics = simulation.state(0).store.statistics();
  EXPECT_EQ(statistics.utilization(2), 0.5);
  EXPECT_EQ(statistics.content.max(), 2);
  EXPECT_EQ(statistics.puts.wait.count(), 5);
  EXPECT_DOUBLE_EQ(statistics.gets.wait.mean(), 0.4);
  EXPECT_EQ(statistics.puts.abandoned + statistics.gets.abandoned, 2);
}

TEST(Stores, ItemsThatCanOnlyBeMovedKeepTheirOrderAsTheStoreGrows) {
  StageSimulation simulation = simulation_of([](State& state, Env& env) -> Process {
    Store<std::unique_ptr<int>> store;
    for (int item = 0; item < 100; ++item) {
      co_await env.put(store, std::make_unique<int>(item));
      if (item % 3 == 0) continue;
      const auto oldest = co_await env.get(store);
      EXPECT_EQ(**oldest, state.count++);
    }
  });
  EXPECT_EQ(simulation.state(0).count, 66);
}

Process drawer(Env& env, Level& level, const char* name, double amount) {
  report(env, name, co_await env.get(level, amount));
}

TEST(Levels, WholeAmountsAreTransferredInOrder) {
  const Log log = log_of([](State& state, Env& env) -> Process {
    state.level = Level(10, 4);
    env.spawn(drawer(env, state.level, "large", 8));
    env.spawn(drawer(env, state.level, "small", 1));
    co_await env.hold(1);
    report(env, "too much", co_await env.put(state.level, 7, {.patience = 1}));
    report(env, "enough", co_await env.put(state.level, 5.5));
    EXPECT_EQ(state.level.amount(), 0.5);
  });
  EXPECT_EQ(log, (Log{"2 too much gave up", "2 enough done", "2 large done", "2 small done"}));
}

TEST(Levels, ToppingUpFillsALevelExactly) {
  StageSimulation simulation = simulation_of([](State& state, Env& env) -> Process {
    for (; state.count < 200; ++state.count) {
      const double capacity = env.random().uniform(1, 100);
      Level level(capacity, env.random().uniform());
      co_await env.put(level, capacity - level.amount());
      co_await env.get(level, capacity);
    }
  });
  EXPECT_EQ(simulation.state(0).count, 200);
}

Process token_taker(State& state, Env& env, const char* name, int tokens, WaitOptions options = {}) {
  const bool is_true = co_await env.wait(state.condition, [&] { return state.count >= tokens; }, options);
  if (is_true) state.count -= tokens;
  EXPECT_GE(state.count, 0);
  report(env, name, is_true);
}

TEST(Conditions, APredicateIsTrueWhenItsWaitReturns) {
  const Log log = log_of([](State& state, Env& env) -> Process {
    env.spawn(token_taker(state, env, "greedy", 9, {.patience = 5}));
    env.spawn(token_taker(state, env, "a", 2));
    env.spawn(token_taker(state, env, "b", 2));
    env.spawn(token_taker(state, env, "urgent", 1, {.priority = -1}));
    env.spawn(token_taker(state, env, "modest", 0));
    for (int round = 0; round < 2; ++round) {
      co_await env.hold(1);
      state.count += 3;
      env.notify(state.condition);
    }
  });
  EXPECT_EQ(log, (Log{"0 modest done", "1 urgent done", "1 a done", "2 b done", "5 greedy gave up"}));
}

TEST(Conditions, ANotificationWakesOnlyThoseThatAreAlreadyWaiting) {
  const Log log = log_of([](State& state, Env& env) -> Process {
    env.spawn([](State& own_state, Env& own) -> Process {
      for (;;) report(own, "listener", co_await own.wait(own_state.condition));
    }(state, env));
    env.notify(state.condition);
    co_await env.hold(1);
    env.notify(state.condition);
    env.notify(state.condition);
    report(env, "notifier", co_await env.wait(state.condition, {.patience = 1}));
  });
  EXPECT_EQ(log, (Log{"1 listener done", "2 notifier gave up"}));
}

}  // namespace
}  // namespace weft::test::processes
