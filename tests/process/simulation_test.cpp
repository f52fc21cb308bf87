// Processes as an ordinary model: messages, parallel runs, `observe` and the host's calls.
#include <numeric>

#include <weft/explain.hpp>
#include "../support/modes.hpp"
#include "stage.hpp"

namespace weft::test::processes {
namespace {

// Does random things, and checks that no request waits although it could be satisfied.
Process random_actor(State& state, Env& env) {
  Random& random = env.random();
  Claim claim;
  for (int step = 0; step < 6; ++step) {
    // Whole times, so that many things happen at one instant.
    const Time delay = random.below(3);
    const WaitOptions options{.priority = random.below(3), .patience = 2 * delay};
    const int amount = 1 + random.below(3);
    const AcquireOptions request{amount, options.priority, random.bernoulli(0.5), options.patience};
    const ProcessId other = state.ids[random.below(state.ids.size())];
    const int action = random.below(9);
    bool has_succeeded = true;
    if (action == 0) has_succeeded = co_await env.hold(delay);
    if (action == 1 || action == 2) claim = co_await env.acquire(state.resource, request);
    if (action == 3) has_succeeded = co_await env.put(state.store, step, options);
    if (action == 4) has_succeeded = co_await env.put(state.level, amount, options);
    if (action == 5) env.interrupt(other);
    if (action == 6 && amount == 1) env.kill(other);
    if (action == 7) env.notify(state.condition);
    if (action == 8 && other != env.current()) {
      const auto [units, item, has_drawn, has_ended, is_true] = co_await env.first_of(
          env.acquire(state.resource, request), env.get(state.store), env.get(state.level, amount),
          env.join(other), env.wait(state.condition, [&] { return state.resource.in_use() == 0; }));
      EXPECT_LE((units || units.preempted()) + item.has_value() + has_drawn + has_ended + is_true, 1);
      EXPECT_TRUE(!is_true || state.resource.in_use() == 0);
    }
    EXPECT_TRUE(state.store.waiting_gets() == 0 || state.store.empty());
    EXPECT_TRUE(state.store.waiting_puts() == 0 || state.store.size() == 2);
    EXPECT_TRUE(state.resource.queue_length() == 0 || state.resource.in_use() > 0);
    env.emit(std::to_string(env.current().number()) + (has_succeeded ? " did " : " failed ") +
             std::to_string(action));
  }
}

Process random_lp(State& state, Env& env) {
  state.resource = Resource(4);
  state.store = Store<int>(2);
  state.level = Level(5);
  env.send(env.self(), 0, 40);
  while (const std::optional<int> hops = co_await env.receive()) {
    for (int count = 0; count < 3; ++count) state.ids.push_back(env.spawn(random_actor(state, env)));
    if (state.ids.size() > 9) state.ids.erase(state.ids.begin(), state.ids.begin() + 3);
    const LpId to = env.random(1).below(env.lp_count());
    if (*hops > 0) env.send(to, 1 + env.random(1).below(2), *hops - 1);
  }
}

TEST(ProcessSimulations, RandomProcessesLeaveNothingHeldAndGiveTheSameResultInParallel) {
  for_seeds(20, [](std::uint64_t seed) {
    const auto outcome_in = [&](Config config) {
      config.lps = 6;
      config.lookahead = 1;
      config.seed = seed;
      StageSimulation simulation = simulation_of(random_lp, config);
      Log log = log_of(simulation);
      for (LpId lp = 0; lp < config.lps; ++lp) EXPECT_EQ(simulation.state(lp).resource.in_use(), 0);
      EXPECT_THAT(waiting_processes(simulation),
                  testing::AllOf(testing::SizeIs(config.lps), testing::Each(HasSubstr("\"mailbox\""))));
      log.push_back(std::to_string(simulation.run().checksum));
      return log;
    };
    const Log expected = outcome_in(sequential({}));
    EXPECT_GT(expected.size(), 1000);
    for (const Config& config : {Config(), on_threads(2), on_threads(3, Sync::null_message),
                                 on_threads(2, Sync::window), erratic(on_threads(4), seed)})
      EXPECT_TRUE(outcome_in(config) == expected);
  });
}

TEST(ProcessSimulations, MessagesWaitInTheMailboxInOrder) {
  StageSimulation simulation = simulation_of([](State& /*state*/, Env& env) -> Process {
    env.send(0, 2, 20);
    env.send(0, 2, 10, -1);
    co_await env.hold(3);
    while (const auto message = co_await env.receive({.patience = 5})) env.emit(std::to_string(*message));
    env.emit("silence");
  });
  simulation.inject(0, 4, 30);
  EXPECT_EQ(log_of(simulation), (Log{"3 10", "3 20", "4 30", "9 silence"}));
}

TEST(ProcessSimulations, ObserveSeesTheStatesAndReachesTheProcesses) {
  const auto script = [](State& state, Env& env) -> Process {
    state.kept = co_await env.acquire(state.resource);
    const std::optional<int> message = co_await env.receive();
    env.emit(std::to_string(*message + env.global().total + state.count));
  };
  const auto observer = [](Stage::Global& global, World<Stage>& world) {
    if (world.now() == 0) return world.again_in(2);
    const auto in_use = world.gather([](const State& state) { return state.resource.in_use(); });
    global.total = static_cast<int>(std::reduce(in_use.begin(), in_use.end()));
    world.update([](LpId lp, State& state) { state.count = static_cast<int>(10 * lp); });
    world.send(2, 1, 100);
    world.emit("observed");
  };
  StageSimulation simulation(Stage{script, observer}, {.lps = 3, .threads = 2, .lookahead = 1});
  EXPECT_EQ(log_of(simulation), (Log{"2 observed", "3 123"}));
}

TEST(ProcessSimulations, ExplainCountsTheEventsOfProcesses) {
  const Stage stage{[](State& /*state*/, Env& env) -> Process {
    for (;;) co_await env.hold(env.self() == 1 ? 0.5 : 1);
  }};
  const auto explanation = explain(Processes{stage}, {.lps = 3, .lookahead = 1}, 10.25);
  EXPECT_EQ(explanation.events, 40);
  EXPECT_EQ(explanation.critical_path_events, 20);
  EXPECT_EQ(explanation.hottest.front().lp, 1);
}

TEST(ProcessSimulations, CheckModeIsRefused) {
  EXPECT_THAT([] { simulation_of(random_lp, {.lps = 1, .check = true}); },
              testing::ThrowsMessage<ConfigError>(HasSubstr("Coroutine frames")));
}

}  // namespace
}  // namespace weft::test::processes
