// The calls with which a host steps, changes and clones a simulation. The random models combine them with
// everything else.
#include <cmath>
#include <optional>

#include "../support/outcome.hpp"

namespace weft::test {
namespace {

class HostSteering : public InModes {};
WEFT_RUN_IN(HostSteering, with_tuner_choices(every_algorithm()));

// LP 0 has a chain of three events at time 1, and one event at time 4. Its timer for time 2 is cancelled.
Scripted two_instants() {
  return {[](State& state, Ctx& ctx) {
            if (ctx.self() != 0) return;
            ctx.send(0, 1, 2);
            ctx.send(0, 4, 0);
            state.timer = ctx.start_timer(2, 0);
          },
          [](State& state, Event left, Ctx& ctx) {
            ctx.cancel(state.timer);
            if (left > 0) ctx.send(0, 0, left - 1);
          }};
}

TEST_P(HostSteering, StepsOneInstantAtATimeAndSkipsCancelledTimers) {
  Sim sim = start(two_instants(), config(8, 0.5));
  EXPECT_EQ(sim.now(), 0);
  EXPECT_EQ(sim.next_time(), 1);
  EXPECT_EQ(sim.run_until(1).committed_events, 0U);
  EXPECT_EQ(sim.run_through(1).committed_events, 3U);
  EXPECT_EQ(sim.now(), 1);
  EXPECT_EQ(sim.next_time(), 4);
  sim.inject(3, 1, 0);
  EXPECT_EQ(sim.next_time(), 1);
  EXPECT_EQ(sim.run_through(3).committed_events, 4U);
  EXPECT_EQ(sim.run_through(4).reason, StopReason::drained);
  EXPECT_EQ(sim.now(), 4);
  EXPECT_EQ(sim.next_time(), std::nullopt);
}

TEST_P(HostSteering, ACloneHasTheSameFutureUntilItIsReseeded) {
  Sim sim = start(hopping(2, 0.1), config(16, 0.1));
  sim.run_until(5);
  Sim same = sim.clone();
  Sim other = sim.clone();
  Sim other_again = same.clone();
  other.reseed(9);
  other_again.reseed(9);
  EXPECT_EQ(other.config().seed, 9U);
  EXPECT_TRUE(states_of(other) == states_of(sim));
  EXPECT_EQ(other.next_time(), sim.next_time());

  const Result expected = Sim(hopping(2, 0.1), sequential(config(16, 0.1))).run_until(10);
  expect_same_result(sim.run_until(10), expected);
  expect_same_result(same.run_until(10), expected);
  EXPECT_TRUE(states_of(same) == states_of(sim));
  expect_same_result(other.run_until(10), other_again.run_until(10));
  EXPECT_NE(other.run_until(10).checksum, expected.checksum);
}

TEST_P(HostSteering, ChangesTheModelAndAStateWithoutCallingInitAgain) {
  const auto adding = [](std::uint64_t amount) {
    return Scripted{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, 0); },
                    [=](State& state, Event, Ctx& ctx) {
                      state.digest += amount;
                      ctx.send(ctx.self(), 1, 0);
                    }};
  };
  Sim sim = start(adding(1), config(8, 0.5));
  sim.run_through(3);
  sim.set_model(adding(10));
  sim.modify(5, [](State& state) { state.digest *= 100; });
  EXPECT_EQ(sim.run_through(5).committed_events, 8U * 5);
  EXPECT_EQ(sim.state(0).digest, 23U);
  EXPECT_EQ(sim.state(5).digest, 320U);
}

// Most of these runs are too short for a launch. Which ones are depends on timing, and must not matter.
TEST(ShortRuns, GiveTheResultOfOneLongRunWithItsRecordsStopsAndError) {
  Scripted model = hopping(2, [](Ctx& ctx) { return ctx.random().below(40) / 8.0; });
  model.on_event = [hop = model.on_event](State& state, Event event, Ctx& ctx) {
    if (ctx.now() > 400) throw std::domain_error("broken");
    if (state.count % 100 == 0) ctx.stop();
    ctx.cancel(std::exchange(state.timer, ctx.start_timer(1000, 0)));
    ctx.emit(event);
    hop(state, event, ctx);
  };
  const auto outcome_of = [&](bool has_reader, const std::function<Result(Sim&)>& run) {
    Sim sim(model, {.lps = 6, .sync = Sync::sequential});
    std::vector<Line> lines;
    if (has_reader) collect_records(sim, lines);
    try {
      while (true) {
        const Result result = run(sim);
        if (result.reason == StopReason::stopped) lines.emplace_back(result.time, outside, result.checksum);
      }
    } catch (const ModelError& error) {
      lines.emplace_back(error.time(), error.lp(), 0);
    }
    return std::pair(lines, states_of(sim));
  };
  for (const bool has_reader : {false, true}) {
    const auto expected = outcome_of(has_reader, &Sim::run);
    EXPECT_GT(expected.first.size(), 10U);
    EXPECT_TRUE(outcome_of(has_reader, [](Sim& sim) { return sim.run_through(*sim.next_time()); }) == expected);
    EXPECT_TRUE(outcome_of(has_reader, [](Sim& sim) { return sim.run_until(sim.now() + 0.5); }) == expected);
  }
}

// Each event takes at least 1 us, so the host's speed can only add to the time and to the reports.
TEST(ShortRuns, CountTheirTimeReportProgressAndRefuseCallsFromAHandler) {
  std::optional<Sim> sim;
  Scripted model = hopping(1);
  model.on_event = [&, hop = model.on_event](State& state, Event event, Ctx& ctx) {
    for (const auto end = detail::wall_clock() + 1000; detail::wall_clock() < end;) continue;
    if (state.count % 1000 == 0) {
      EXPECT_THROW(static_cast<void>(sim->now()), std::logic_error);
    }
    hop(state, event, ctx);
  };
  sim.emplace(model, Config{.lps = 3, .sync = Sync::sequential});
  constexpr double interval = 1e-3;
  double reported = 0;
  sim->on_progress([&](const Progress& progress) { reported = progress.wall_seconds; }, interval);
  Result result;
  while (result.committed_events < 10'000) result = sim->run_through(*sim->next_time());
  EXPECT_GT(result.wall_seconds, 5 * interval);
  EXPECT_GT(reported, 3 * interval);
}

TEST(AClone, HasNoCallbacksAndOutlivesItsOriginal) {
  const Scripted model{[](State&, Ctx& ctx) { ctx.send(0, 1, 0); },
                       [](State&, Event, Ctx& ctx) { ctx.emit(7); }};
  std::vector<Line> lines;
  auto sim = std::make_unique<Sim>(model, Config{.lps = 1});
  collect_records(*sim, lines);
  Sim copy = sim->clone();
  sim.reset();
  EXPECT_EQ(copy.run().committed_events, 1U);
  EXPECT_THAT(lines, testing::IsEmpty());
}

TEST(Reseeding, RestartsEachStreamAsANewSimulationWould) {
  const Scripted model{[](State&, Ctx& ctx) { ctx.send(ctx.self(), ctx.random().uniform(), 0); },
                       [](State& state, Event, Ctx& ctx) { state.digest = ctx.random()(); }};
  Sim sim(model, {.lps = 3});
  sim.reseed(42);
  sim.run();
  for (LpId lp = 0; lp < 3; ++lp) EXPECT_EQ(sim.state(lp).digest, Random(42, lp)());
}

TEST(SteeringCalls, RejectBadArgumentsAndLeaveTheSimulationAsItWas) {
  Sim sim(hopping(1), {.lps = 4});
  EXPECT_THAT([&] { sim.modify(4, [](State&) {}); },
              testing::ThrowsMessage<ConfigError>(testing::HasSubstr("modify: there is no LP 4")));
  EXPECT_THAT([&] { sim.run_through(NAN); },
              testing::ThrowsMessage<ConfigError>(testing::HasSubstr("run_through: the end time is NaN")));
  EXPECT_THROW(sim.modify(0, [](State&) { throw std::length_error("no"); }), std::length_error);
  expect_same_result(sim.run_until(5), Sim(hopping(1), {.lps = 4}).run_until(5));
}

TEST(SteeringCalls, AreRefusedDuringARunAndAfterAnError) {
  const Scripted failing{[](State&, Ctx& ctx) { ctx.send(0, 1, 0); },
                         [](State&, Event, Ctx&) { throw std::domain_error("broken"); }};
  const std::vector<std::function<void(Sim&)>> calls{
      [](Sim& sim) { sim.run_through(9); }, [](Sim& sim) { std::ignore = sim.next_time(); },
      [](Sim& sim) { sim.set_model({}); },  [](Sim& sim) { sim.modify(0, [](State&) {}); },
      [](Sim& sim) { sim.reseed(2); },      [](Sim& sim) { std::ignore = sim.clone(); }};
  for (const auto& call : calls) {
    Sim running({[](State&, Ctx& ctx) { ctx.emit(0); }, {}}, {.lps = 1});
    running.on_record([&](Time, LpId, Event) { call(running); });
    EXPECT_THAT([&] { running.run(); },
                testing::ThrowsMessage<std::logic_error>(testing::HasSubstr("while the simulation runs")));
    Sim failed(failing, {.lps = 1});
    EXPECT_THROW(failed.run(), ModelError);
    EXPECT_THROW(call(failed), ModelError);
  }
}

}  // namespace
}  // namespace weft::test
