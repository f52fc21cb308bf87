// The tuner's decisions, on made-up measurements that need not agree with its cost model.
#include "../../../runtime/tuning/tuner.hpp"

#include <gtest/gtest.h>

#include <functional>

#include <weft/api/random.hpp>

namespace weft::detail {
namespace {

constexpr double second = 1e9;
constexpr double event_time = 100;  // On one worker.

// How a mode really does.
struct Pace {
  double speed = 1;  // Over that of one worker.
  double skew = 0;   // The share of the speed that is lost until LPs are rebalanced.
  double undoing = 0;
  double delivering = 0;
  WorkerId contended = 0;
};

// Runs a tuner against a model and a machine that are only numbers.
struct Bench {
  std::function<Pace(const ExecutionMode&)> pace;
  SearchSpace search_space{.most_workers = 2,
                           .chooses_workers = true,
                           .chooses_history = true,
                           .caller_may_work = true,
                           .moves_lps = true};
  RunEstimate estimate{.pending = 10'000};
  PlacementQuality placement{};
  ExecutionMode first{};
  double noise = 0;

  std::optional<Tuner> tuner{};
  Random random{1};
  ExecutionMode chosen{};
  std::optional<Cause> cause{};
  unsigned changes = 0;
  unsigned rebalances = 0;

  // Returns its mean speed, over as many events as one worker handles in `duration`.
  double run(double duration) {
    if (!tuner) tuner.emplace(search_space, Costs{}, 10'000, first);
    estimate.run_length = 0;
    for (estimate.events_left = duration / event_time; estimate.events_left > 0;) {
      const Reading reading = read();
      estimate.run_length += reading.elapsed;
      estimate.events_left -= reading.events;
      if (tuner->observe(reading, estimate) != Tuner::Request::none) estimate.run_length += plan();
      if (const std::optional<Reason> reason = tuner->take_reason()) {
        chosen = tuner->option().mode;
        cause = reason->cause;
      }
    }
    return (duration - estimate.events_left * event_time) / estimate.run_length;
  }

  Pace present_pace() {
    Pace now = pace(tuner->option().mode);
    if (rebalances > 0) now.skew = 0;
    return now;
  }

  Reading read() {
    const Pace now = present_pace();
    const WorkerId workers = tuner->option().mode.workers;
    const double elapsed = tuner->monitor().reading_length();
    const double events =
        elapsed / event_time * now.speed * (1 - now.skew) * (1 + noise * random.uniform(-1, 1));
    estimate.contended_workers = now.contended;
    Reading reading{.elapsed = elapsed,
                    .events = events,
                    .batches = events / 256,
                    .advanced = events / 1000,
                    .undoing = elapsed * now.undoing * workers,
                    .delivering = elapsed * now.delivering};
    const double load = events * event_time * (1 - pace({}).delivering) / workers * (workers > 1 ? 1.1 : 1);
    for (WorkerId worker = 0; worker < workers; ++worker) {
      const double share = worker == 0 ? 1 / (1 - now.skew) : 2 - 1 / (1 - now.skew);
      reading.loads.push_back(load * share * (1 + noise * random.uniform(-1, 1)));
    }
    return reading;
  }

  double plan() {
    placement.lookahead = estimate.lookahead;
    PlacementQuality present = placement;
    present.imbalance = 1 / (1 - present_pace().skew);
    const auto propose = [&](const TuningOption& option) {
      return option.layout == LpLayout::consecutive ? std::optional(placement) : std::nullopt;
    };
    const Tuner::Plan plan = tuner->plan(present, propose, estimate);
    const double pause = 2e5 + (plan.moves_lps ? 20 * estimate.pending : 0);
    if (plan.moves_lps || plan.option != tuner->option()) {
      ++(plan.option == tuner->option() ? rebalances : changes);
      tuner->change_to(plan.option);
    }
    tuner->note_pause(pause, 0);
    return pause;
  }
};

Pace scaling(const ExecutionMode& mode) { return {mode.workers == 1 ? 1 : 0.9 * mode.workers}; }
Pace serial(const ExecutionMode& mode) { return {mode.workers == 1 ? 1 : 0.1}; }

TEST(Tuner, GivesAModelThatScalesEveryCore) {
  for (const WorkerId cores : {2U, 7U, 64U}) {
    Bench bench{scaling};
    bench.search_space.most_workers = cores;
    EXPECT_GT(bench.run(cores * second), 0.98 * 0.9 * cores);
    EXPECT_EQ(bench.chosen, (ExecutionMode{cores, true}));
  }
}

TEST(Tuner, FindsTheBestSizeBetweenOneAndAll) {
  Bench bench{
      [](const ExecutionMode& mode) { return mode.workers <= 8 ? scaling(mode) : Pace{40.0 / mode.workers}; }};
  bench.search_space.most_workers = 64;
  EXPECT_GT(bench.run(30 * second), 6.5);
  EXPECT_EQ(bench.chosen.workers, 8U);
}

TEST(Tuner, LosesLittleWhereItsModelIsWrongAndTriesLessAndLessOften) {
  for (const double duration : {0.1, 0.3, 10.0}) {
    Bench bench{serial};
    EXPECT_GT(bench.run(duration * second), 0.97) << duration;
    EXPECT_TRUE(bench.chosen.is_alone());
  }
  Bench bench{serial};
  bench.run(8 * second);
  const unsigned at_first = std::exchange(bench.changes, 0);
  bench.run(8 * second);
  EXPECT_GT(bench.changes, 0U) << "it decided for good";
  EXPECT_LT(bench.changes, at_first);
}

TEST(Tuner, NamesWhyAParallelModeLost) {
  for (const auto& [parallel, cause] : {std::pair{Pace{0.1}, Cause::waiting},
                                        {Pace{.speed = 0.5, .undoing = 0.6}, Cause::rollbacks},
                                        {Pace{.speed = 0.5, .contended = 1}, Cause::busy_machine}}) {
    Bench bench{
        [parallel = parallel](const ExecutionMode& mode) { return mode.workers == 1 ? Pace{} : parallel; }};
    bench.run(second);
    EXPECT_EQ(bench.cause, cause);
  }
}

TEST(Tuner, StartsNoThreadWhereItsModelPredictsALossAndSaysWhy) {
  const auto expect_alone = [](Cause cause, const std::function<void(Bench&)>& prepare) {
    Bench bench{scaling};
    prepare(bench);
    EXPECT_GT(bench.run(second), 0.99);
    EXPECT_EQ(bench.changes, 0U);
    EXPECT_EQ(bench.cause, cause);
  };
  expect_alone(Cause::few_events, [](Bench& bench) { bench.estimate.pending = 1; });
  expect_alone(Cause::uneven_lps, [](Bench& bench) { bench.placement.imbalance = 1.9; });
  expect_alone(Cause::expensive_states, [](Bench& bench) { bench.estimate.state_bytes = 1e9; });
  expect_alone(Cause::rollbacks,
               [](Bench& bench) { bench.placement = {.crossing = 0.5, .stragglers = {1, 1, 1, 1, 1}}; });
  expect_alone(Cause::expensive_states, [](Bench& bench) {
    bench.estimate.state_bytes = 1e6;
    bench.placement.restoring.fill(event_time);
  });
}

TEST(Tuner, PlansOnceEvenIfTheWorkersThatSharedInitSeemFast) {
  Bench bench{scaling};
  bench.estimate.events_left = second / event_time;
  bench.tuner.emplace(bench.search_space, Costs{}, 10'000, ExecutionMode{});
  bench.tuner->change_to({{2, true}});
  Tuner::Request request{};
  while (!bench.tuner->monitor().is_measured()) request = bench.tuner->observe(bench.read(), bench.estimate);
  EXPECT_EQ(request, Tuner::Request::plan_soon);
}

TEST(Tuner, StartsNoThreadForShortRuns) {
  Bench bench{scaling};
  for (int slice = 0; slice < 2000; ++slice) bench.run(2e5);
  EXPECT_EQ(bench.changes, 0U);
}

TEST(Tuner, MakesNoTrialThatTheRunCouldNotRepay) {
  Bench bench{scaling};
  bench.estimate.pending = 1e7;
  bench.run(second / 2);
  EXPECT_EQ(bench.changes, 0U);
  EXPECT_GT(bench.run(20 * second), 1.7);
}

TEST(Tuner, PaysForFirstCopiesThatEvenAPoorGainWouldRepay) {
  Bench bench{scaling};
  bench.estimate.state_bytes = 1.5e8;
  bench.run(second);
  EXPECT_EQ(bench.chosen.workers, 2U);
}

TEST(Tuner, CountsTheCopiesOfSmallStates) {
  Bench bench{scaling};
  bench.estimate.small_copy = event_time;
  bench.run(second);
  EXPECT_EQ(bench.changes, 0U);
}

TEST(Tuner, MakesNoPlanFromTheSlowEventsAtTheStartUnlessTheyLastTooLong) {
  for (const double cold_events : {5e4, 1e9}) {
    Bench bench{scaling};
    bench.estimate.cold_events = cold_events;
    bench.estimate.events_left = second / event_time;
    bench.tuner.emplace(bench.search_space, Costs{}, 10'000, bench.first);
    while (!bench.tuner->can_plan()) bench.tuner->observe(bench.read(), bench.estimate);
    EXPECT_NEAR(bench.tuner->monitor().now(), std::min(cold_events * event_time, trial_budget * second), 1.5e6);
  }
}

TEST(Tuner, TakesStallsOfOneWorkerForNoImbalance) {
  Bench bench{scaling};
  bench.run(second);
  bench.estimate.events_left = second / event_time;
  for (int count = 0; count < 60; ++count) {
    Reading reading = bench.read();
    if (count % 10 < 3) {
      reading.elapsed += 3e6;
      reading.loads.back() += 3e6;
    }
    ASSERT_NE(bench.tuner->observe(reading, bench.estimate), Tuner::Request::rebalance);
  }
}

TEST(Tuner, FollowsAModelThroughItsPhases) {
  Bench bench{scaling};
  for (int phase = 0; phase < 6; ++phase) {
    const bool is_parallel = phase % 2 == 0;
    bench.pace = is_parallel ? scaling : serial;
    bench.estimate.pending = is_parallel ? 10'000 : 100;
    EXPECT_GT(bench.run(second), is_parallel ? 1.5 : 0.95) << "phase " << phase;
    EXPECT_EQ(bench.chosen.workers, is_parallel ? 2U : 1U);
  }
}

TEST(Tuner, LeavesBusyCoresToOthersAndTakesThemWhenTheyAreFree) {
  Bench bench{[](const ExecutionMode& mode) {
    return mode.workers > 13 ? Pace{.speed = 0.2, .contended = mode.workers - 13} : scaling(mode);
  }};
  bench.search_space.most_workers = 16;
  EXPECT_GT(bench.run(30 * second), 0.9 * 0.9 * 13);
  EXPECT_EQ(bench.chosen.workers, 13U);
  bench.pace = scaling;
  bench.run(500 * second);
  EXPECT_EQ(bench.chosen.workers, 16U);
}

TEST(Tuner, KeepsNoHistoryWhereTheLookaheadHoldsManyEventsUnlessThatIsSlower) {
  for (const double without_history : {1.9, 1.1}) {
    Bench bench{[=](const ExecutionMode& mode) {
      return mode.is_conservative() ? Pace{without_history} : scaling(mode);
    }};
    bench.estimate.lookahead = 2;
    EXPECT_GT(bench.run(2 * second), 1.7);
    EXPECT_EQ(bench.chosen, (ExecutionMode{2, without_history < 1.8}));
  }
}

TEST(Tuner, KeepsAnExplicitWorkerCountHoweverSlowAndAnExplicitPlacement) {
  Bench bench{[](const ExecutionMode&) { return Pace{.speed = 0.1, .skew = 0.4}; }};
  bench.search_space = {.most_workers = 2};
  bench.estimate.lookahead = 1;
  bench.first = {2, true, false};
  bench.run(second / 10);
  EXPECT_EQ(bench.changes + bench.rebalances, 0U);
}

TEST(Tuner, RebalancesAModeThatWouldOtherwiseLose) {
  Bench bench{
      [](const ExecutionMode& mode) { return mode.workers == 1 ? Pace{} : Pace{.speed = 1.8, .skew = 0.48}; }};
  EXPECT_GT(bench.run(second), 1.7);
  EXPECT_EQ(bench.rebalances, 1U);
}

TEST(Tuner, InterleavesTheLpsIfAWorkerIsIdleAgainAfterRebalancing) {
  Bench bench{scaling};
  bench.run(second);
  bench.estimate.events_left = second / event_time;
  Tuner& tuner = *bench.tuner;
  const auto plan_for_idle_worker = [&] {
    Reading reading = bench.read();
    reading.loads = {reading.elapsed, 0};
    reading.events /= 1.8;
    while (tuner.observe(reading, bench.estimate) != Tuner::Request::rebalance) {
    }
    // At any one moment, each layout looks balanced, and more events cross in an interleaved one.
    const auto propose = [](const TuningOption& option) {
      return PlacementQuality{.crossing = is_interleaved(option.layout) ? 0.1 : 0};
    };
    const Tuner::Plan plan = tuner.plan({.imbalance = 2}, propose, bench.estimate);
    tuner.change_to(plan.option);
    tuner.note_pause(2e5, 0);
    return plan;
  };
  EXPECT_EQ(plan_for_idle_worker().option.layout, LpLayout::consecutive);
  EXPECT_EQ(plan_for_idle_worker().option.layout, LpLayout::interleaved);
}

TEST(Tuner, TakesNoiseForNeitherImbalanceNorALoss) {
  Bench bench{scaling};
  bench.noise = 0.15;
  EXPECT_GT(bench.run(2 * second), 1.72);
  EXPECT_EQ(bench.changes, 1U);
}

TEST(Tuner, LetsTheCallerDeliverRecordsOfAModelWithoutParallelism) {
  Bench bench{[](const ExecutionMode& mode) {
    return mode.caller_works ? Pace{.delivering = 0.45} : Pace{.speed = 1.6, .delivering = 0.72};
  }};
  bench.estimate.pending = 1;
  EXPECT_GT(bench.run(second), 1.55);
  EXPECT_EQ(bench.chosen, (ExecutionMode{.caller_works = false}));
}

}  // namespace
}  // namespace weft::detail
