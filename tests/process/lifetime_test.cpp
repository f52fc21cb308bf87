// Errors, and the end of processes, facilities and simulations.
#include <cmath>
#include <memory>
#include <set>
#include <stdexcept>

#include "stage.hpp"

namespace weft::test::processes {
namespace {

Process pay(Env& env) {
  co_await env.hold(2);
  throw std::out_of_range("no money");
}
Process shopper(State& state, Env& env) {
  const Claim claim = co_await env.acquire(state.resource);
  co_await pay(env);
}

TEST(ProcessErrors, AnExceptionNamesItsProcessAndIsTheCauseOfTheError) {
  StageSimulation simulation = simulation_of(
      [](State& state, Env& env) -> Process {
        if (env.self() == 1) env.spawn(shopper(state, env));
        co_return;
      },
      {.lps = 2});
  try {
    simulation.run();
    ADD_FAILURE();
  } catch (const ModelError& error) {
    EXPECT_THAT(error.what(), testing::StartsWith("LP 1 (harbour) at time 2"));
    EXPECT_THAT(error.what(), testing::EndsWith(": process shopper #2, in pay: no money"));
    EXPECT_THROW(std::rethrow_if_nested(error), std::out_of_range);
  }
  EXPECT_EQ(simulation.state(1).resource.in_use(), 0);
}

// A wait checks its arguments when it is made, so these need not await it.
TEST(ProcessErrors, BadArgumentsAreRefused) {
  const auto expect_refusal = [](const char* text, void (*misuse)(State&, Env&)) {
    const auto script = [&](State& state, Env& env) -> Process { co_return misuse(state, env); };
    EXPECT_THAT(error_of(script), testing::AllOf(HasSubstr("process "), HasSubstr(text)));
  };
  expect_refusal("0 or more, not -1", [](State&, Env& env) { (void)env.hold(-1); });
  expect_refusal("0 or more, not nan", [](State&, Env& env) { (void)env.hold(NAN); });
  expect_refusal("capacity of 1, not 2", [](State& s, Env& env) { (void)env.acquire(s.other, {.amount = 2}); });
  expect_refusal("whole number", [](State& s, Env& env) { (void)env.acquire(s.other, {.amount = 0}); });
  expect_refusal("a patience", [](State& s, Env& env) { (void)env.acquire(s.other, {.patience = -1}); });
  expect_refusal("a priority", [](State& s, Env& env) { (void)env.get(s.store, {.priority = NAN}); });
  expect_refusal("an amount", [](State& s, Env& env) { (void)env.put(s.level, -1); });
  expect_refusal("capacity of a resource", [](State& s, Env&) { s.other = Resource(-1); });
  expect_refusal("capacity of a store", [](State& s, Env&) { s.store = Store<int>(1.5); });
  expect_refusal("initial amount", [](State& s, Env&) { s.level = Level(1, 2); });
  expect_refusal("moved from", [](State& s, Env& env) {
    const Resource taken = std::move(s.other);
    (void)env.acquire(s.other);  // NOLINT(bugprone-use-after-move)
  });
  expect_refusal("already been spawned", [](State&, Env& env) {
    Process process = pay(env);
    env.spawn(std::move(process));
    env.spawn(std::move(process));  // NOLINT(bugprone-use-after-move)
  });
}

TEST(ProcessErrors, WaitsThatCouldNeverEndAreRefused) {
  EXPECT_THAT(error_of([](State&, Env& env) -> Process { co_await env.join(env.current()); }),
              HasSubstr("cannot wait for itself"));
  EXPECT_THAT(error_of([](State&, Env&) -> Process { co_await std::suspend_always(); }),
              HasSubstr("may co_await only"));
}

TEST(ProcessErrors, AnExceptionInAPredicateNamesItsProcess) {
  const std::string error = error_of([](State& state, Env& env) -> Process {
    env.spawn(
        [](State& own_state, Env& own) -> Process { co_return own.notify(own_state.condition); }(state, env));
    co_await env.wait(state.condition, [&] { return ++state.count > 1 && state.ids.at(0) == ProcessId(); });
  });
  EXPECT_THAT(error, testing::ContainsRegex("the predicate of process .* #1: "));
}

TEST(ProcessErrors, AnLpCannotUseTheFacilitiesOrProcessesOfAnother) {
  for (const bool shares_id : {false, true}) {
    Resource shared;
    ProcessId id;
    const auto script = [&](State& /*state*/, Env& env) -> Process {
      if (shares_id) env.interrupt(std::exchange(id, env.current()));
      const Claim claim = co_await env.acquire(shared);
    };
    EXPECT_THAT([&] { simulation_of(script, {.lps = 2}).run(); },
                testing::ThrowsMessage<ModelError>(HasSubstr(shares_id ? "belongs to LP 0" : "another LP")));
  }
}

TEST(ProcessLifetimes, KillingAProcessReleasesItsClaimsAndCancelsItsWait) {
  StageSimulation simulation = simulation_of([](State& state, Env& env) -> Process {
    const ProcessId holder = env.spawn(user(env, state.resource, "holder", 0, 100));
    const ProcessId waiting = env.spawn(user(env, state.resource, "waiting", 1, 1, {.patience = 100}));
    const ProcessId granted = env.spawn(user(env, state.resource, "granted", 2, 1));
    env.spawn(user(env, state.resource, "last", 3, 1));
    env.kill(env.spawn(sleeper(env, "never started", 1)));
    co_await env.hold(5);
    for (const ProcessId id : {waiting, holder, granted, env.current()}) env.kill(id);
    env.emit("still running");
    co_await sleeper(env, "killed itself", 100);
  });
  EXPECT_EQ(log_of(simulation), (Log{"0 holder begins", "5 still running", "5 last begins"}));
  EXPECT_EQ(simulation.now(), 6);
}

TEST(ProcessLifetimes, DestroyingAFacilityInterruptsItsWaitsAndEndsItsClaims) {
  const Log log = log_of([](State& state, Env& env) -> Process {
    {
      Resource local;
      state.kept = co_await env.acquire(local);
      env.spawn(user(env, local, "waiting", 0, 1));
      co_await env.hold(1);
      const Resource moved = std::move(local);
      co_await env.hold(1);
    }
    EXPECT_FALSE(state.kept);
    env.spawn([](State& own_state, Env& own) -> Process {
      own.notify(own_state.condition);
      own_state.condition = Condition();
      co_return;
    }(state, env));
    const auto [item, is_notified] = co_await env.first_of(env.get(state.store), env.wait(state.condition));
    report(env, "listener", item || is_notified);
  });
  EXPECT_EQ(log, (Log{"2 waiting interrupted", "2 listener interrupted"}));
}

// Its destructor uses the environment, as a model's own guard might.
Process guarded_user(State& state, Env& env, std::shared_ptr<int> ends) {
  const auto at_end = [&](int* count) {
    ++*count;
    env.emit("ended at " + std::to_string(env.now()));
    env.spawn(sleeper(env, "successor", 1));
    env.notify(state.condition);
  };
  const std::unique_ptr<int, decltype(at_end)> guard(ends.get(), at_end);
  co_await user(env, state.resource, "user", 0, 100);
}

TEST(ProcessLifetimes, DestroyingASimulationDestroysTheVariablesOfAllItsProcesses) {
  const auto ends = std::make_shared<int>();
  const auto script = [&](State& state, Env& env) -> Process {
    state.kept = co_await env.acquire(state.other);
    for (int count = 0; count < 3; ++count) env.spawn(guarded_user(state, env, ends));
    co_await env.wait(state.condition);
  };
  simulation_of(script).run_until(5);
  EXPECT_EQ(*ends, 3);
  EXPECT_EQ(ends.use_count(), 1);
}

Process note_address(Env& env, std::set<const void*>& addresses) {
  const int variable = 0;
  addresses.insert(&variable);
  co_await env.hold(2.5);
  addresses.insert(&variable);
}

TEST(ProcessLifetimes, NewProcessesReuseTheFramesOfEndedOnes) {
  std::set<const void*> addresses;
  simulation_of([&](State& /*state*/, Env& env) -> Process {
    while (co_await env.hold(1)) env.spawn(note_address(env, addresses));
  }).run_until(1000);
  EXPECT_EQ(addresses.size(), 3);
}

Process take_both(Env& env, Resource& first, Resource& second) {
  const Claim one = co_await env.acquire(first);
  co_await user(env, second, "both", 1, 1);
}
Process bystander(State& state, Env& env, ProcessId awaited) {
  co_await env.first_of(env.join(awaited), env.get(state.store), env.get(state.level, 2),
                        env.wait(state.condition));
}

TEST(ProcessLifetimes, ADrainedRunSaysWhoWaitsForWhat) {
  StageSimulation simulation = simulation_of(
      [](State& state, Env& env) -> Process {
        if (env.self() == 0) co_return;
        env.spawn(take_both(env, state.resource, state.other));
        env.spawn(bystander(state, env, env.spawn(take_both(env, state.other, state.resource))));
        env.spawn(sleeper(env, "", for_ever));
      },
      {.lps = 2});
  EXPECT_EQ(simulation.run().reason, StopReason::drained);
  EXPECT_THAT(
      waiting_processes(simulation),
      testing::ElementsAre(
          "LP 1 (harbour): take_both #2, in user, waits for 1 unit of a resource (held by take_both #3)",
          "LP 1 (harbour): take_both #3, in user, waits for 1 unit of the resource \"dock\" (held by "
          "take_both #2)",
          "LP 1 (harbour): bystander #4 waits for the end of take_both #3, or for an item from a store, "
          "or for 2 from a level (which holds 0), or for a condition",
          "LP 1 (harbour): sleeper #5 waits for an interrupt"));
}

}  // namespace
}  // namespace weft::test::processes
