// How a host controls a running simulation: interrupts, callbacks, and the cost of running in slices.
#include <cmath>
#include <filesystem>
#include <fstream>
#include <set>

#include "../support/gate.hpp"
#include "../support/outcome.hpp"

namespace weft::test {
namespace {

class Control : public InModes {};
WEFT_RUN_IN(Control, with_tuner_choices(all_modes()));

// With this grace period, an interrupt leaves no work unfinished, even on a slow machine.
constexpr detail::Nanoseconds endless_grace = 1'000'000'000'000;

Scripted recorded_hops() {
  Scripted model = hopping(4, 0.1);
  model.on_event = [hop = model.on_event](State& state, Event event, Ctx& ctx) {
    ctx.emit(event);
    hop(state, event, ctx);
  };
  return model;
}

TEST_P(Control, AnInterruptReturnsAtACommittedPointFromWhichTheRunGoesOn) {
  Sim sim = start(recorded_hops(), config(64, 0.1));
  detail::Access::engine_of(sim).set_grace(endless_grace);
  Gate under_way;
  sim.on_record([&](Time time, LpId, Event) {
    if (time > 3) under_way.open();
  });
  const std::jthread interrupter([&] {
    under_way.wait();
    sim.interrupt();
  });
  Result result = sim.run();
  EXPECT_EQ(std::exchange(result.reason, StopReason::end_time), StopReason::interrupted);
  EXPECT_GT(result.time, 3);

  Sim reference(recorded_hops(), sequential(config(64, 0.1)));
  // The last event of a conservative run may lie exactly at its time.
  const std::uint64_t before = reference.run_until(result.time).committed_events;
  if (result.committed_events > before) reference.run_until(std::nextafter(result.time, HUGE_VAL));
  EXPECT_TRUE(states_of(sim) == states_of(reference));
  expect_same_result(sim.run_until(result.time + 5), reference.run_until(result.time + 5));
}

TEST_P(Control, AnInterruptBetweenRunsIsNotLostAndCountsOnce) {
  Sim sim = start(hopping(1, 0.1), config(8, 0.1));
  sim.interrupt();
  EXPECT_EQ(sim.run().reason, StopReason::interrupted);
  EXPECT_EQ(sim.run_until(50).reason, StopReason::end_time);
}

TEST_P(Control, ARecordCallbackThatThrowsEndsTheRunAndLosesNoRecord) {
  std::vector<Line> expected;
  Sim reference(recorded_hops(), sequential(config(64, 0.1)));
  collect_records(reference, expected);

  std::vector<Line> lines;
  Sim sim = start(recorded_hops(), config(64, 0.1));
  sim.on_record([&](Time time, LpId lp, Event value) {
    lines.emplace_back(time, lp, value);
    if (lines.size() == 1000) throw std::length_error("disk full");
  });
  EXPECT_THROW(sim.run_until(100), std::length_error);
  EXPECT_EQ(lines.size(), 1000U);
  expect_same_result(sim.run_until(100), reference.run_until(100));
  EXPECT_TRUE(lines == expected);
}

TEST_P(Control, ACallbackThatThrowsLeavesAllLpsAtOneTimeBeforeWhichNothingCanBeInjected) {
  for (const Time end : {10.0, 1e9}) {
    Sim sim = start(Scripted{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, 0); },
                             [](State&, Event, Ctx& ctx) {
                               ctx.emit(0);
                               ctx.send(ctx.self(), 1, 0);
                             }},
                    config(8, 1000));
    sim.on_record([](Time time, LpId, Event) { time == 9 ? throw std::length_error("full") : void(); });
    EXPECT_THROW(sim.run_until(end), std::length_error);
    for (LpId lp = 1; lp < 8; ++lp) EXPECT_THAT(sim.state(0).count - sim.state(lp).count, testing::AnyOf(0, 1));
    EXPECT_THROW(sim.inject(0, 2, 0), ConfigError);
  }
}

TEST(ConservativeControl, ACallbackThatThrowsDoesNotWaitForWorkersToCatchUpPastAnError) {
  for (const Sync sync : {Sync::null_message, Sync::window}) {
    Gate in_callback;
    Gate ahead;
    Gate failing;
    Config config = on_threads(2, sync);
    config.lps = 2;
    config.lookahead = 1;
    Sim sim({[](State&, Ctx& ctx) { ctx.send(ctx.self(), ctx.self() == 0 ? 0.2 : 0.7, 0); },
             [&](State&, Event, Ctx& ctx) {
               if (ctx.self() == 1) return ahead.open();
               ahead.wait();
               in_callback.wait();
               failing.open();
               throw std::domain_error("broken");
             }},
            config);
    const auto give_up = [&](const Progress&) {
      in_callback.open();
      failing.wait();
      throw std::length_error("full");
    };
    sim.on_progress(give_up, 0);
    EXPECT_THROW(sim.run(), std::length_error);
    EXPECT_THROW(sim.run(), ModelError);
  }
}

TEST(ConservativeControl, ACallbackThatThrowsJustAfterAnInterruptLeavesAllLpsAtOneTime) {
  for_seeds(20, [](std::uint64_t seed) {
    Config config = erratic(on_threads(4, Sync::window), seed);
    config.lps = 4;
    config.lookahead = 1000;
    std::optional<Sim> sim;
    sim.emplace(Scripted{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, 0); },
                         [&](State& state, Event, Ctx& ctx) {
                           if (state.count == 20) sim->interrupt();
                           ctx.emit(0);
                           ctx.send(ctx.self(), 1, 0);
                         }},
                config);
    detail::Access::engine_of(*sim).set_grace(endless_grace);
    sim->on_record([](Time, LpId, Event) { throw std::length_error("full"); });
    EXPECT_THROW(sim->run(), std::length_error);
    for (LpId lp = 1; lp < 4; ++lp)
      EXPECT_THAT(sim->state(0).count - sim->state(lp).count, testing::AnyOf(0, 1));
  });
}

TEST_P(Control, ACallbackCannotReadOrRunTheSimulation) {
  Sim sim = start(recorded_hops(), config(8, 0.1));
  sim.on_record([&](Time, LpId lp, Event) { std::ignore = sim.state(lp); });
  EXPECT_THAT([&] { sim.run_until(5); },
              testing::ThrowsMessage<std::logic_error>(testing::HasSubstr("while the simulation runs")));
}

TEST_P(Control, ProgressShowsThatASlowModelAdvances) {
  Sim sim = start(hopping(1,
                          [](Ctx& ctx) {
                            std::this_thread::sleep_for(std::chrono::microseconds(200));
                            return 0.5 + ctx.random().uniform();
                          }),
                  config(8, 0.5));
  std::vector<Progress> reports;
  sim.on_progress(
      [&](const Progress& progress) {
        if (reports.empty() || progress.gvt > reports.back().gvt) reports.push_back(progress);
        if (reports.size() == 4) sim.interrupt();
      },
      0.001);
  const Result result = sim.run();
  ASSERT_GE(reports.size(), 4U);
  EXPECT_GT(reports[3].processed_events, reports[0].processed_events);
  EXPECT_GT(reports[3].wall_seconds, reports[0].wall_seconds);
  EXPECT_LE(reports[3].gvt, result.time);
}

TEST(Slices, ReuseTheSameThreadsWhichSleepInBetween) {
  const auto threads = [] {
    std::set<std::filesystem::path> tasks;
    for (const auto& task : std::filesystem::directory_iterator("/proc/self/task")) tasks.insert(task.path());
    return tasks;
  };
  const auto others = threads();
  Config config = on_threads(3);
  config.lps = 30;
  Sim sim(hopping(2), config);
  sim.run_until(1);
  const auto at_first = threads();
  for (int slice = 2; slice < 300; ++slice) sim.run_until(slice);
  EXPECT_EQ(threads(), at_first);
  for (const auto& task : at_first) {
    // A thread that spun between runs would keep this loop going until the test's time limit.
    for (std::string id, name, state; !others.contains(task) && state != "S";)
      std::ifstream(task / "stat") >> id >> name >> state;
  }
}

}  // namespace
}  // namespace weft::test
