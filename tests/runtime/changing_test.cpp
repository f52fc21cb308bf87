// The promises of an optimistic run hold while its mode changes, and while it keeps no history.
#include <sstream>

#include <weft/checkpoint.hpp>
#include "../support/erratic_policy.hpp"
#include "../support/outcome.hpp"

namespace weft::test {
namespace {

const Config two_lps{.lps = 2, .threads = 2, .lookahead = 10, .virtual_machine = VirtualMachine{}};

// LP 1 ticks. LP 0 goes round and round at time 100.5, which lets LP 1 pass it.
Scripted overtaken(const std::function<void(const State&)>& on_round, const std::function<void()>& on_passing) {
  return {[](State&, Ctx& ctx) { ctx.send(ctx.self(), ctx.self() == 0 ? 100.5 : 0.25, 0); },
          [=](State& state, Event, Ctx& ctx) {
            ctx.send(ctx.self(), ctx.self(), 0);
            if (ctx.self() == 0) return on_round(state);
            ctx.emit(0);
            if (ctx.now() > 101) on_passing();
          }};
}

TEST(WithoutHistory, AnErrorThatAnotherWorkerHasPassedLeavesExactStatesInTheFirstRunOrALaterOne) {
  for (const bool is_later_run : {false, true}) {
    bool has_passed = false;
    const auto fail_at_last = [](const State& state) {
      state.count == 2000 ? throw std::runtime_error("broken") : void();
    };
    Sim sim(overtaken(fail_at_last, [&] { has_passed = true; }), two_lps);
    drop_history(sim);
    std::vector<Line> lines;
    collect_records(sim, lines);
    const State* held = nullptr;
    if (is_later_run) {
      sim.run_until(20);
      sim.inject(1, 200, 0);
      held = &sim.state(1);
    }
    EXPECT_EQ(error_of(sim).time(), 100.5);
    EXPECT_TRUE(has_passed);
    EXPECT_EQ((held != nullptr ? *held : sim.state(1)).count, 101);
    EXPECT_EQ(sim.state(0).count, 2000);
    EXPECT_EQ(lines.size(), 101U);
  }
}

TEST(WithoutHistory, AnInterruptLeavesAWorkerThatCanNeverCatchUpAndStatesAreExactWhenRead) {
  std::optional<Sim> sim;
  bool has_passed = false;
  sim.emplace(
      overtaken([](const State&) {}, [&] { std::exchange(has_passed, true) ? void() : sim->interrupt(); }),
      two_lps);
  drop_history(*sim);
  const Result result = sim->run();
  EXPECT_EQ(result.reason, StopReason::interrupted);
  EXPECT_EQ(result.time, 100.5);
  EXPECT_GT(result.foremost_time, 101);
  EXPECT_EQ(sim->state(1).count, 101);
  const Result caught_up = sim->run_until(0);
  EXPECT_EQ(caught_up.foremost_time, 100.5);
  EXPECT_EQ(caught_up.committed_events, 101 + sim->state(0).count);
  EXPECT_GT(caught_up.rolled_back_events, 101U) << "it was not replayed";
  EXPECT_EQ(caught_up.processed_events, caught_up.committed_events + caught_up.rolled_back_events);
  sim->inject(1, result.time, 0);
}

TEST(WithoutHistory, AReplayIsInterruptedAndTakenUpByTheNextRun) {
  std::optional<Sim> sim;
  int failures = 0;
  int rounds_replayed = 0;
  const auto on_round = [&](const State& state) {
    if (failures == 1 && ++rounds_replayed == 100) sim->interrupt();
    if (state.count == 2000) ++failures, throw std::runtime_error("broken");
  };
  detail::Access::engine_of(sim.emplace(overtaken(on_round, [] {}), two_lps)).set_grace(0);
  drop_history(*sim);
  std::vector<Line> lines;
  collect_records(*sim, lines);
  const Result result = sim->run();
  EXPECT_EQ(result.reason, StopReason::interrupted);
  EXPECT_EQ(result.time, 100.5);
  EXPECT_EQ(rounds_replayed, 100);
  EXPECT_EQ(error_of(*sim).time(), 100.5);
  EXPECT_EQ(sim->state(1).count, 101);
  EXPECT_EQ(lines.size(), 101U);
}

TEST(WithoutHistory, AnErrorAtTheInstantOfAnInterruptIsReplayedWithinTheGraceAndReported) {
  std::optional<Sim> sim;
  const auto on_round = [&](const State& state) {
    if (state.count == 2000) sim->interrupt(), throw std::runtime_error("broken");
  };
  detail::Access::engine_of(sim.emplace(overtaken(on_round, [] {}), two_lps)).set_grace(1'000'000'000'000);
  drop_history(*sim);
  EXPECT_EQ(error_of(*sim).time(), 100.5);
  EXPECT_EQ(sim->state(1).count, 101);
}

TEST(WithoutHistory, AReplayReportsProgressThatNeverGoesBack) {
  // On a slow host, the replay may be one for renewing the snapshot, which comes before the error.
  constexpr std::int64_t last_round = 1200;
  std::int64_t furthest = 0;
  bool is_replaying = false;
  const auto on_round = [&](const State& state) {
    is_replaying = state.count < furthest;
    furthest = std::max(furthest, state.count);
    if (state.count == last_round) throw std::runtime_error("broken");
  };
  Config config = two_lps;  // Slow events get a step each, and progress is looked at every few hundred steps.
  config.virtual_machine.value().costs.event = 5e4;
  Sim sim(overtaken(on_round, [] {}), config);
  drop_history(sim);
  std::vector<Progress> reports;
  int reports_in_replay = 0;
  sim.on_progress(
      [&](const Progress& progress) {
        reports.push_back(progress);
        reports_in_replay += is_replaying ? 1 : 0;
      },
      0);
  EXPECT_EQ(error_of(sim).time(), 100.5);
  EXPECT_GT(reports_in_replay, 0);
  EXPECT_TRUE(std::ranges::is_sorted(reports, {}, &Progress::gvt));
  EXPECT_TRUE(std::ranges::is_sorted(reports, {}, &Progress::committed_events));
  EXPECT_TRUE(std::ranges::is_sorted(reports, {}, &Progress::processed_events));
}

TEST(WithoutHistory, AReplayThatIsTakenUpKeepsWhatWasCommittedWithinItsInstant) {
  std::optional<Sim> sim;
  std::int64_t rounds = 0;
  bool has_passed = false;
  const auto on_round = [&](const State& state) {
    if (state.count == 1 && rounds > 1) sim->interrupt();
    rounds = std::max(rounds, state.count);
  };
  sim.emplace(
      overtaken(on_round, [&] { rounds < 2 || std::exchange(has_passed, true) ? void() : sim->interrupt(); }),
      two_lps);
  detail::Access::engine_of(*sim).set_grace(0);
  drop_history(*sim);
  sim->run();
  EXPECT_EQ(sim->run_until(0).reason, StopReason::interrupted);
  EXPECT_EQ(sim->run_until(0).committed_events, 101 + rounds);
}

TEST(WithoutHistory, AReaderThatComesAfterAnInterruptGetsTheRecordsOfThoseThatWereAhead) {
  std::optional<Sim> sim;
  bool has_passed = false;
  Scripted model =
      overtaken([](const State&) {}, [&] { std::exchange(has_passed, true) ? void() : sim->interrupt(); });
  model.on_event = [inner = model.on_event](State& state, Event event, Ctx& ctx) {
    if (ctx.self() == 1 || state.count < 5000) inner(state, event, ctx);
  };
  detail::Access::engine_of(sim.emplace(model, two_lps)).set_grace(0);
  drop_history(*sim);
  ASSERT_GT(sim->run().foremost_time, 101);
  std::vector<Line> lines;
  collect_records(*sim, lines);
  sim->run_until(110);
  EXPECT_EQ(lines.size(), 9U);
}

TEST(WithoutHistory, ACallbackThatThrowsLeavesAllLpsAtOneTimeAndLosesNoRecord) {
  for_seeds(30, [](std::uint64_t seed) {
    const Config config = erratic({.lps = 8, .threads = 4, .lookahead = 1000}, seed);
    Sim sim({[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, 0); },
             [](State&, Event, Ctx& ctx) {
               ctx.emit(0);
               ctx.send(ctx.self(), 1, 0);
             }},
            config);
    drop_history(sim);
    int records = 0;
    sim.on_record([&](Time, LpId, Event) { ++records == 400 ? throw std::length_error("full") : void(); });
    EXPECT_THROW(sim.run_until(3000), std::length_error);
    for (LpId lp = 1; lp < 8; ++lp) EXPECT_THAT(sim.state(0).count - sim.state(lp).count, testing::AnyOf(0, 1));
    sim.run_until(3001);
    EXPECT_EQ(records, 8 * 3000);
  });
}

TEST(WithoutHistory, EventsThatMultiplyLeaveAllLpsAtOneTimeAfterTheMemoryError) {
  for_seeds(10, [](std::uint64_t seed) {
    const Config config = erratic({.lps = 4, .threads = 4, .lookahead = 1000, .memory_limit = 2 << 20}, seed);
    Sim sim({[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, 0); },
             [](State&, Event, Ctx& ctx) {
               for (int copy = 0; copy < 100; ++copy) ctx.send(ctx.self(), 1e6, 0);
               ctx.send(ctx.self(), 1, 0);
             }},
            config);
    drop_history(sim);
    EXPECT_THROW(sim.run(), MemoryError);
    for (LpId lp = 1; lp < 4; ++lp) EXPECT_THAT(sim.state(0).count - sim.state(lp).count, testing::AnyOf(0, 1));
  });
}

// After a move that an interrupt has cut short, the first worker still holds events of the second one's LPs.
TEST(Moves, AreCutShortByAnInterruptAndFinishedByTheNextCall) {
  const Config config{.lps = 100, .threads = 2, .virtual_machine = VirtualMachine{}};
  const std::vector<std::function<void(Sim&)>> next_calls{[](Sim& sim) { sim.run_until(0); },
                                                          [](Sim& sim) { std::ignore = sim.state(0); },
                                                          [](Sim& sim) { sim.inject(99, 5, 0); },
                                                          [](Sim& sim) {
                                                            std::stringstream file;
                                                            save(sim, file);
                                                          }};
  const Result expected = Sim(hopping(100), sequential(config)).run_until(0.1);
  for (const auto& next_call : next_calls) {
    Sim sim(hopping(100), config);
    detail::Engine& engine = detail::Access::engine_of(sim);
    const auto events_of_second_worker = [&] {
      std::size_t events = 0;
      engine.with_workers([&](detail::WorkerPool& pool) { events = pool.event_queues().back()->size(); });
      return events;
    };
    force(sim, {});
    sim.run_until(0.05);
    engine.set_grace(0);
    force(sim, {.mode = {.workers = 2, .speculates = true}, .on_change = [&] { sim.interrupt(); }});
    EXPECT_EQ(sim.run().reason, StopReason::interrupted);
    EXPECT_EQ(events_of_second_worker(), 0U);
    next_call(sim);
    EXPECT_GT(events_of_second_worker(), 4000U);
    expect_same_result(sim.run_until(0.1), expected);
  }
}

TEST(Moves, StayWithinALimitThatTheEventsNearlyFill) {
  Config config{.lps = 512, .threads = 3};
  const Scripted model = hopping(400);
  const std::uint64_t needed = Sim(model, sequential(config)).run_until(1).peak_memory_bytes;
  config.memory_limit = needed + needed / 3;
  const Result result =
      expect_sequential_outcome(model, erratic(config, 2), 0.2, [](Sim& sim) { use_erratic_policy(sim, 2); });
  std::uint64_t moved = 0;
  for (const Tuning& change : result.tuning) moved += change.moved_lps;
  EXPECT_GT(moved, 2 * config.lps);
  EXPECT_LE(result.peak_memory_bytes, config.memory_limit);
}

}  // namespace
}  // namespace weft::test
