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
  for_seeds(1000, [&](std::uint64_t seed) {
    Random random(seed);
    const Config erratic = erratic_config(random, seed);
    const Result result = expect_sequential_outcome(wandering_tokens(random), erratic);
    EXPECT_EQ(result.reason, StopReason::drained);
    ++runs;
    with_anti_messages += result.anti_messages > 0 ? 1 : 0;
    for (const WorkerResult& worker : result.workers) switches += worker.overheads.switches;
  });
  EXPECT_EQ(switches > runs, GetParam() == Gvt::fa || GetParam() == Gvt::wait_free) << "inside a turn";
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
  EXPECT_EQ(gvt.indices_per_report > 0, GetParam() == Gvt::lb_ebt);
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
        .gvt = Gvt::lb_ebt,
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

}  // namespace
}  // namespace weft::test
