// Every GVT algorithm under erratic schedules. The virtual platform throws if an estimate passes the true GVT
// or decreases, or if the run stops advancing.
#include <cmath>

#include "../../base/enumerators.hpp"
#include "../support/outcome.hpp"
#include "../support/seeds.hpp"

namespace weft::test {
namespace {

std::string gvt_name(const testing::TestParamInfo<Gvt>& info) {
  return std::string(detail::enumerator_name(info.param));
}

class EachGvt : public testing::TestWithParam<Gvt> {
 protected:
  static Config config(LpId lps, unsigned threads) {
    Config config = on_threads(threads);
    config.lps = lps;
    config.gvt = GetParam();
    return config;
  }

  static Config erratic_config(Random& random, std::uint64_t seed) {
    Config erratic = config(1 + random.below(96U), static_cast<unsigned>(std::pow(65, random.uniform())));
    erratic.seed = seed;
    erratic.memory_limit = std::size_t{1} << 30;
    erratic.virtual_machine = {.costs = {}, .erratic = true, .schedule_seed = seed};
    erratic.bulk = random.bernoulli(0.3) ? 0 : 1 + random.below(16U);
    erratic.fanout = 1 + random.below(random.bernoulli(0.8) ? 4U : 70U);
    erratic.gvt_period_ms = random.bernoulli(0.5) ? 0 : std::pow(10, random.uniform(-4, 2));
    erratic.barrier = random.bernoulli(0.5) ? Barrier::tree : Barrier::butterfly;
    // Crowding the LPs on a few workers leaves the others empty.
    if (random.bernoulli(0.3))
      erratic.place = [](LpId lp, unsigned workers) { return lp % 3 * (workers - 1) / 2; };
    return erratic;
  }
};
INSTANTIATE_TEST_SUITE_P(, EachGvt, testing::ValuesIn(detail::enumerators<Gvt>), gvt_name);

// From one token, which leaves all workers but one idle, to dozens. Each makes a number of hops: with smooth
// delays, with ties, or all inside one timestamp.
Scripted wandering_tokens(Random& random) {
  const LpId tokens = 1U << random.below(6);
  const Event hops = 8 + 160 / tokens;
  const int kind = random.below(3);
  return {[=](State&, Ctx& ctx) {
            for (LpId token = ctx.self(); token < tokens; token += ctx.lp_count())
              ctx.send(ctx.self(), 1, hops);
          },
          [=](State& state, Event left, Ctx& ctx) {
            state.digest = state.digest * 31 + ctx.sender();
            if (left == 0) return;
            const LpId to = ctx.random().below(ctx.lp_count());
            ctx.send(to, kind == 0 ? ctx.random().exponential(1) : (kind == 1 ? ctx.random().below(2) : 0),
                     left - 1);
          }};
}

TEST_P(EachGvt, IsSafeAndAdvancesUnderErraticSchedules) {
  std::uint64_t runs = 0;
  std::uint64_t with_anti_messages = 0;
  std::uint64_t switches = 0;
  const bool is_published = GetParam() == Gvt::lb_ebt_published || GetParam() == Gvt::fa_published;
  for_seeds(is_published ? 500 : 1000, [&](std::uint64_t seed) {
    Random random(seed);
    const Config erratic = erratic_config(random, seed);
    const Result result = expect_sequential_outcome(wandering_tokens(random), erratic);
    EXPECT_EQ(result.reason, StopReason::drained);
    ++runs;
    with_anti_messages += result.anti_messages > 0 ? 1 : 0;
    for (const WorkerResult& worker : result.workers) switches += worker.overheads.switches;
  });
  const bool shares_variables =
      GetParam() == Gvt::fa || GetParam() == Gvt::fa_published || GetParam() == Gvt::wait_free;
  EXPECT_EQ(switches > runs, shares_variables) << "inside a turn";
  EXPECT_GE(with_anti_messages, runs / 4);
}

TEST_P(EachGvt, AdvancesInsideOneTimestampPastThrottledWorkers) {
  // The history holds less than this run handles, so it can end only if events commit while time stands still.
  Config small = config(64, 4);
  small.memory_limit = 2 << 20;
  small.virtual_machine = {.costs = {}, .erratic = true, .schedule_seed = 1};
  const Scripted chains{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, 400); },
                        [](State&, Event left, Ctx& ctx) {
                          if (left > 0)
                            ctx.send(left % 50 == 0 ? (ctx.self() + 17) % 64 : ctx.self(), 0, left - 1);
                        }};
  const Result result = expect_sequential_outcome(chains, small);
  EXPECT_EQ(result.time, 1);
  EXPECT_LE(result.peak_memory_bytes, small.memory_limit);
  EXPECT_GT(result.gvt_rounds, 10U);
}

TEST_P(EachGvt, GivesTheSequentialResultOnThreadsThroughEitherInbox) {
  for (const unsigned threads : {1, 2, 3, 8}) {
    for (const bool alternatives : {false, true}) {
      SCOPED_TRACE(std::to_string(threads) + (alternatives ? " threads, tbb, butterfly" : " threads"));
      Config real = config(64, threads);
      real.inbox = alternatives ? Inbox::tbb : Inbox::moodycamel;
      real.barrier = alternatives ? Barrier::butterfly : Barrier::tree;
      EXPECT_GT(expect_sequential_outcome(hopping(8), real, 30).gvt_rounds, 0U);
    }
  }
}

TEST_P(EachGvt, ReplaysAScheduleExactly) {
  Config erratic = config(32, 5);
  const auto run = [&](std::uint64_t seed) {
    erratic.virtual_machine = {.costs = {}, .erratic = true, .schedule_seed = seed};
    const Result result = Sim(hopping(2), erratic).run_until(10);
    return std::tuple(result.processed_events, result.gvt_messages, result.wall_seconds);
  };
  EXPECT_EQ(run(7), run(7));
  EXPECT_NE(run(7), run(8));
}

TEST_P(EachGvt, ReportsItsRoundsMessagesAndLag) {
  Config steady = config(256, 4);
  steady.virtual_machine = VirtualMachine{};
  EXPECT_EQ(Sim(hopping(8), steady).run_until(5).gvt.accuracy, 0) << "sampled only when asked";
  steady.profile = true;
  // Long enough that the first round, in which GVT is 0, does not decide the mean.
  const Result result = Sim(hopping(8), steady).run_until(180);
  const GvtStatistics& gvt = result.gvt;
  EXPECT_GT(result.gvt_rounds, 5U);
  EXPECT_EQ(result.gvt_messages,
            gvt.control_messages + gvt.report_messages + gvt.notify_messages + gvt.acknowledgements);
  EXPECT_GE(gvt.report_messages, 3 * result.gvt_rounds);
  EXPECT_EQ(gvt.indices_per_report > 0, GetParam() == Gvt::lb_ebt || GetParam() == Gvt::lb_ebt_published);
  EXPECT_GE(static_cast<double>(gvt.max_indices_per_report), gvt.indices_per_report);
  EXPECT_EQ(gvt.piggybacked_acknowledgements > 0, GetParam() == Gvt::uml);
  EXPECT_GT(gvt.seconds_per_round, 0);
  EXPECT_THAT(gvt.accuracy, testing::AllOf(testing::Gt(0.5), testing::Lt(1)));
  constexpr double events_per_unit_of_time = 256 * 8;
  EXPECT_NEAR(gvt.lag_events / gvt.lag_time, events_per_unit_of_time, 0.25 * events_per_unit_of_time);
}

// Like MPI ranks, this machine's workers share no memory. Some of its links are very slow, and all may reorder
// messages.
TEST(OnAVirtualCluster, LbEbtAndWindowsAreSafeAndAdvance) {
  for_seeds(200, [](std::uint64_t seed) {
    Random random(seed);
    const bool has_windows = seed % 2 == 0;
    const Config cluster{
        .lps = 1 + random.below(48U),
        .threads = 2 + random.below(14U),
        .seed = seed,
        .sync = has_windows ? Sync::window : Sync::optimistic,
        .gvt = seed % 4 == 1 ? Gvt::lb_ebt : Gvt::lb_ebt_published,
        .lookahead = has_windows ? 0.2 : 0,
        .fanout = 1 + random.below(4U),
        .virtual_machine = VirtualMachine{.costs = {}, .erratic = true, .schedule_seed = 3 * seed + 2}};
    EXPECT_GT(expect_sequential_outcome(hopping(2, cluster.lookahead), cluster, 5).gvt_messages, 0U);
  });
}

TEST(GvtSettings, TheBulkSizeAndThePeriodSetHowOftenRoundsHappen) {
  const auto rounds = [](Gvt gvt, std::uint32_t bulk, double period_ms, double event_cost = 30) {
    Config config = on_threads(1);
    config.lps = 100;
    config.gvt = gvt;
    config.bulk = bulk;
    config.gvt_period_ms = period_ms;
    config.virtual_machine = {.costs = {.event = event_cost}};
    return static_cast<double>(Sim(hopping(10), config).run_until(100).gvt_rounds);
  };
  EXPECT_NEAR(rounds(Gvt::lb_ebt, 4096, 0), 100'000.0 / 4096, 5);
  EXPECT_GT(rounds(Gvt::lb_ebt, 0, 0, 3000), 20 * rounds(Gvt::lb_ebt, 0, 0, 30))
      << "expensive events get small bulks";
  EXPECT_NEAR(rounds(Gvt::fa, 0, 0.1) / rounds(Gvt::fa, 0, 0.4), 4, 1.2);
}

// Each worker has one LP, which handles `events` events and sends to no other. An event takes 0.1 ms.
Result run_in_lockstep(Config config, Event events, double line_cost = 0) {
  config.lps = config.threads;
  config.throttle = Throttle::none;
  config.virtual_machine = {.costs = {.event = 100'000, .line = line_cost}};
  const Scripted ticking{[=](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, events - 1); },
                         [](State&, Event left, Ctx& ctx) {
                           if (left > 0) ctx.send(ctx.self(), 1, left - 1);
                         }};
  return Sim(ticking, config).run();
}

Result run_bulks(Gvt gvt, unsigned fanout, std::uint32_t bulk) {
  Config config = on_threads(7);
  config.gvt = gvt;
  config.fanout = fanout;
  config.bulk = bulk;
  return run_in_lockstep(config, 60 * bulk);
}

TEST(PublishedLbEbt, AsksEveryLeafForEachRound) {
  for (const auto& [fanout, leaves] : {std::pair{1U, 1.0}, {2U, 4.0}, {6U, 6.0}}) {
    const Result result = run_bulks(Gvt::lb_ebt_published, fanout, 8);
    const auto rounds = static_cast<double>(result.gvt_rounds);
    EXPECT_NEAR(rounds, 60, 3);
    EXPECT_NEAR(static_cast<double>(result.gvt.control_messages) / rounds, 6 * leaves, 0.3 * leaves) << fanout;
    EXPECT_NEAR(static_cast<double>(result.gvt.report_messages) / rounds, 6, 0.3);
  }
}

TEST(PublishedLbEbt, AGvtMessageWaitsForTheEndOfItsReceiversBulk) {
  for (const std::uint32_t bulk : {8, 32}) {
    const auto bulks_per_round = [&](Gvt gvt, unsigned fanout) {
      return run_bulks(gvt, fanout, bulk).gvt.seconds_per_round / (bulk * 100e-6);
    };
    // Going up an edge of the tree and down again takes one bulk, or two if its ends are exactly in step.
    EXPECT_THAT(bulks_per_round(Gvt::lb_ebt_published, 6), testing::AllOf(testing::Gt(0.9), testing::Lt(2.1)));
    EXPECT_THAT(bulks_per_round(Gvt::lb_ebt_published, 1), testing::AllOf(testing::Gt(5), testing::Lt(12.1)));
    EXPECT_LT(bulks_per_round(Gvt::lb_ebt, 6), 0.3);
  }
}

// A cache miss takes as long as an event here, so the critical section is held for several events.
TEST(PublishedFa, AWorkerHandlesNoEventWhileItWaitsForTheCriticalSection) {
  const auto seconds = [](Gvt gvt) {
    Config config = on_threads(8);
    config.gvt = gvt;
    config.gvt_period_ms = 0;
    return run_in_lockstep(config, 200, 100'000).wall_seconds;
  };
  EXPECT_GT(seconds(Gvt::fa_published), 1.1 * seconds(Gvt::fa));
}

}  // namespace
}  // namespace weft::test
