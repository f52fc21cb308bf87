// The models here spend the time of a clock of their own, so no result depends on the host.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <memory>
#include <numeric>
#include <stdexcept>
#include <weft/explain.hpp>

#include "../support/scripted.hpp"

namespace weft::test::explaining {
namespace {

using detail::Nanoseconds;
using testing::HasSubstr;
using testing::Not;

struct PretendedTime {
  Nanoseconds cpu = 0;
  Nanoseconds off_core = 0;
};

PretendedTime& pretended() {
  thread_local PretendedTime time;  // A model that spends it may also run on several threads.
  return time;
}

void spend(Nanoseconds time) { pretended().cpu += time; }

constexpr detail::WorkClock pretended_clock{[] { return pretended().cpu + pretended().off_core; },
                                            [] { return pretended().cpu; }};

constexpr Nanoseconds heavy = 20'000;

/// `adapt` may change what is known of the model's types.
template <class Model>
Explanation explained(Model model, const Config& config, Time end,
                      const std::function<void(detail::Inspection&)>& adapt = {}) {
  Simulation<Model> simulation(std::move(model), detail::config_for_explaining(config));
  detail::Inspection inspection = detail::inspect(detail::Access::parts_of(simulation));
  if (adapt) adapt(inspection);
  return detail::explain_run(
      inspection, detail::question_of(config), [&] { return simulation.run_until(end); }, pretended_clock);
}

/// Each LP starts `tokens` events. Each event takes `work`, and is passed to `next` after `least` plus a random
/// delay.
Scripted passing(int tokens, Nanoseconds work, const std::function<LpId(Ctx&)>& next, Time least = 0) {
  return {[=](State&, Ctx& ctx) {
            for (int token = 0; token < tokens; ++token) ctx.send(ctx.self(), ctx.random().exponential(1), 0);
          },
          [=](State&, Event, Ctx& ctx) {
            spend(work);
            ctx.send(next(ctx), least + ctx.random().exponential(1), 0);
          }};
}

LpId itself(Ctx& ctx) { return ctx.self(); }
LpId anywhere(Ctx& ctx) { return ctx.random().below(ctx.lp_count()); }

/// The first `tokens` LPs each start an event, which goes to the next LP in each unit of time.
Scripted relay(LpId tokens, Nanoseconds work = heavy) {
  return {[=](State&, Ctx& ctx) {
            if (ctx.self() < tokens) ctx.send(ctx.self(), 0, 0);
          },
          [=](State&, Event, Ctx& ctx) {
            spend(work);
            ctx.send((ctx.self() + 1) % ctx.lp_count(), 1, 0);
          }};
}

TEST(Explain, OneTokenIsOneChain) {
  const Explanation found = explained(relay(1), {.lps = 10}, 5000);
  EXPECT_EQ(found.events, 5000U);
  EXPECT_EQ(found.critical_path_events, 5000U);
  EXPECT_DOUBLE_EQ(found.parallelism, 1);
  EXPECT_NEAR(found.work_seconds, 5000 * heavy * 1e-9, 1e-4);
  EXPECT_EQ(found.bottleneck, Bottleneck::serial_chain);
  EXPECT_THAT(found.verdict, HasSubstr("5000 of the 5000 events have to follow one another"));
  for (const Explanation::Scaling& row : found.scaling) EXPECT_DOUBLE_EQ(row.ceiling, 1);
}

TEST(Explain, AFullRingIsAsParallelAsItHasLps) {
  for (const Nanoseconds work : {Nanoseconds{30}, heavy}) {
    const Explanation found = explained(relay(12, work), {.lps = 12}, 700);
    EXPECT_EQ(found.events, 12U * 700);
    EXPECT_EQ(found.critical_path_events, 700U);
    EXPECT_NEAR(found.parallelism, 12, 1e-9);
    for (const Explanation::Scaling& row : found.scaling)
      EXPECT_NEAR(row.ceiling, std::min(row.threads, 12U), 1e-9);
  }
}

TEST(Explain, ATreeOfSendsWithoutDelayIsAsLongAsItIsDeep) {
  const Scripted tree{[](State&, Ctx& ctx) {
                        if (ctx.self() == 0) ctx.send(0, 0, 0);
                      },
                      [](State&, Event, Ctx& ctx) {
                        for (const LpId child : {2 * ctx.self() + 1, 2 * ctx.self() + 2}) {
                          if (child < ctx.lp_count()) ctx.send(child, 0, 0);
                        }
                      }};
  const Explanation found = explain(tree, {.lps = 8191});
  EXPECT_EQ(found.reason, StopReason::drained);
  EXPECT_EQ(found.events, 8191U);
  EXPECT_EQ(found.critical_path_events, 13U);
  EXPECT_EQ(found.lookahead, 0);
  ASSERT_EQ(found.over_time.size(), 1U);
  EXPECT_EQ(found.over_time[0].events, 8191U);
}

// Here each event carries the length of its sender's chain, and each state that of its LP's.
TEST(Explain, TheCriticalPathOfARandomModelIsTheOneThatItWorksOutItself) {
  for (std::uint64_t seed = 1; seed <= 7; ++seed) {
    SCOPED_TRACE(seed);
    const bool is_large = seed == 7;  // Its chains take so much memory that they are prefetched.
    std::uint64_t longest = 0;
    std::vector<std::uint64_t> events(is_large ? 10'000 : seed * seed * 7);
    const Scripted model{[](State&, Ctx& ctx) {
                           for (int token = 0; token < 5; ++token)
                             ctx.send(anywhere(ctx), ctx.random().below(3), 0);
                         },
                         [&](State& state, Event sender, Ctx& ctx) {
                           state.digest = 1 + std::max<std::uint64_t>(state.digest, sender);
                           longest = std::max(longest, state.digest);
                           ++events[ctx.self()];
                           const auto length = static_cast<Event>(state.digest);
                           ctx.cancel(state.timer);
                           if (ctx.random().bernoulli(0.1)) state.timer = ctx.start_timer(0.05, length);
                           const int sends = ctx.random().bernoulli(0.8) ? 1 : 2 * ctx.random().below(2);
                           for (int send = 0; send < sends; ++send)
                             ctx.send(anywhere(ctx), ctx.random().below(3), length, ctx.random().below(3));
                         }};
    const Explanation found =
        explain(model, {.lps = static_cast<LpId>(events.size()), .seed = seed}, is_large ? 3 : 30);
    EXPECT_EQ(found.critical_path_events, longest);
    EXPECT_EQ(found.events, std::reduce(events.begin(), events.end()));
    EXPECT_EQ(found.hottest.at(0).events, std::ranges::max(events));
    EXPECT_TRUE(std::ranges::is_sorted(found.hottest, std::greater(), &Explanation::Lp::events));
    for (const Explanation::Lp& lp : found.hottest) EXPECT_EQ(lp.events, events[lp.lp]);
  }
}

// The slow LP shares its credit for timing with a quick one.
TEST(Explain, FindsASlowLpAmongVeryMany) {
  constexpr LpId slow = 70'000;
  const Scripted model{[](State&, Ctx& ctx) {
                         if (ctx.self() == slow || ctx.self() == slow - 65'536) ctx.send(ctx.self(), 0, 0);
                       },
                       [](State&, Event, Ctx& ctx) {
                         spend(ctx.self() == slow ? heavy : 10);
                         ctx.send(ctx.self(), 1, 0);
                       }};
  const Explanation found = explained(model, {.lps = 150'000}, 1000);
  EXPECT_EQ(found.critical_path_events, 1000U);
  EXPECT_EQ(found.costliest.at(0).lp, slow);
  EXPECT_GT(found.costliest.at(0).work_share, 0.99);
}

TEST(Explain, TheCostliestChainNeedNotBeTheLongest) {
  const Scripted model{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 0, 0); },
                       [](State&, Event, Ctx& ctx) {
                         spend(ctx.self() == 3 ? 100 * heavy : heavy);
                         ctx.send(ctx.self(), ctx.self() == 3 ? 10 : 1, 0);
                       }};
  const Explanation found = explained(model, {.lps = 11}, 1000);
  EXPECT_EQ(found.critical_path_events, 1000U);
  EXPECT_NEAR(found.parallelism, 2, 1e-3);
  EXPECT_EQ(found.hottest.at(0).lp, 0U);
  EXPECT_EQ(found.costliest.at(0).lp, 3U);
  EXPECT_NEAR(found.costliest.at(0).work_share, 0.5, 1e-3);
  ASSERT_EQ(found.critical.size(), 1U);
  EXPECT_EQ(found.critical[0].lp, 3U);
  EXPECT_DOUBLE_EQ(found.critical[0].critical_share, 1);
}

TEST(Explain, ALongRunStillKnowsWhichLpsAreOnTheCriticalPath) {
  const Scripted model{[](State&, Ctx& ctx) {
                         if (ctx.self() != 1) ctx.send(ctx.self(), 0, 0);
                       },
                       [](State&, Event, Ctx& ctx) {
                         spend(ctx.self() == 0 ? 3 * heavy : ctx.self() == 1 ? heavy : heavy / 2);
                         ctx.send(ctx.self() < 2 ? 1 - ctx.self() : ctx.self(), 1, 0);
                       }};
  const Explanation found = explained(model, {.lps = 6}, 40'000);
  ASSERT_EQ(found.critical.size(), 2U);
  EXPECT_EQ(found.critical[0].lp, 0U);
  EXPECT_NEAR(found.critical[0].critical_share, 0.75, 0.02);
  EXPECT_EQ(found.critical[1].lp, 1U);
}

TEST(Explain, InterruptionsDoNotLengthenTheCriticalPath) {
  Scripted model = relay(64, 40);
  model.on_event = [pass_on = model.on_event](State& state, Event event, Ctx& ctx) {
    if (ctx.self() == 5 && state.count % 100 == 3) pretended().off_core += 4'000'000;
    if (state.count == 100 + 25 * ctx.self()) spend(heavy);  // A page fault, once at each LP.
    pass_on(state, event, ctx);
  };
  EXPECT_GT(explained(model, {.lps = 64}, 2000).parallelism, 45) << "they alone would leave 5";
}

TEST(Explain, ShowsASerialPhaseAfterAParallelOne) {
  const Scripted model{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 0, 0); },
                       [](State&, Event, Ctx& ctx) {
                         spend(heavy);
                         if (ctx.now() + 1 < 64 || ctx.self() == 0) ctx.send(ctx.self(), 1, 0);
                       }};
  const Explanation found = explained(model, {.lps = 20}, 126);
  ASSERT_EQ(found.over_time.size(), 32U);
  for (const Explanation::Interval& interval : found.over_time) {
    EXPECT_EQ(interval.end, std::min(interval.begin + 4, 126.0));
    EXPECT_NEAR(interval.parallelism, interval.begin < 64 ? 20 : 1, 1e-6) << interval.begin;
    EXPECT_EQ(interval.events, (interval.end - interval.begin) * (interval.begin < 64 ? 20 : 1));
  }
}

TEST(Explain, CountsTheTrafficBetweenGroups) {
  const Explanation found = explained(relay(16), {.lps = 16}, 11);
  ASSERT_EQ(found.groups.size(), 8U);
  EXPECT_EQ(found.groups[7].first, 14U);
  EXPECT_EQ(found.groups[7].last, 15U);
  EXPECT_THAT(found.groups[7].sent, testing::ElementsAre(10, 0, 0, 0, 0, 0, 0, 12));
}

TEST(Explain, TheLookaheadCanBeDeclared) {
  const auto delaying = [](Time in_init, Time least) {
    return Scripted{[=](State&, Ctx& ctx) { ctx.send(1 - ctx.self(), in_init, 0); },
                    [=](State&, Event, Ctx& ctx) {
                      ctx.start_timer(1e6, 0);
                      ctx.send(1 - ctx.self(), ctx.random().bernoulli(0.5) ? least : 1 + ctx.random().uniform(),
                               0);
                    }};
  };
  for (const auto& [model, expected] : {std::pair(delaying(1, 0.1), 0.1),
                                        {delaying(1, 1.0 / 3), 0.333},
                                        {delaying(0.025, 0.1), 0.025},
                                        {delaying(1, 0), 0.0}}) {
    EXPECT_EQ(explain(model, {.lps = 2}, 1000).lookahead, expected);
    EXPECT_NO_THROW(Sim(model, {.lps = 2, .sync = Sync::sequential, .lookahead = expected}).run_until(1000));
  }
  EXPECT_EQ(explain(passing(1, 0, itself), {.lps = 2}, 10).lookahead, std::nullopt);
}

TEST(Explain, NamesAHotLpAndAdvisesNoPlacement) {
  for (const Nanoseconds work : {Nanoseconds{30}, heavy}) {
    const auto star = [](Ctx& ctx) {
      return ctx.self() == 7 || ctx.random().bernoulli(0.4) ? anywhere(ctx) : 7;
    };
    const Explanation found = explained(passing(4, work, star), {.lps = 200}, 100);
    EXPECT_EQ(found.bottleneck, Bottleneck::hot_lp);
    EXPECT_NEAR(found.parallelism, 2.65, 0.1);
    EXPECT_EQ(found.hottest.at(0).lp, 7U);
    EXPECT_EQ(found.critical.at(0).lp, 7U);
    EXPECT_THAT(found.verdict, HasSubstr("LP 7 has 37."));
    EXPECT_THAT(found.verdict, HasSubstr("Split that LP"));
  }
}

TEST(Explain, NamesTooFewLps) {
  EXPECT_EQ(explained(passing(4, heavy, itself), {.lps = 1}, 1000).bottleneck, Bottleneck::few_lps);
  EXPECT_EQ(explained(passing(4, heavy, itself), {.lps = 4, .threads = 12}, 1000).bottleneck,
            Bottleneck::few_lps);
  EXPECT_EQ(explained(passing(4, heavy, itself), {.lps = 4, .threads = 2}, 1000).bottleneck, Bottleneck::none);
}

TEST(Explain, NamesCrossingTraffic) {
  const Explanation found = explained(passing(4, 40, anywhere), {.lps = 2048}, 15);
  EXPECT_EQ(found.bottleneck, Bottleneck::crossing);
  EXPECT_NEAR(found.scaling.at(0).crossing, 0.5, 0.05);
}

TEST(Explain, NamesRollbacksIfHeavyEventsCrossWithShortDelays) {
  Scripted model = passing(4, heavy, anywhere);
  const Config config{.lps = 1024, .threads = 16};
  EXPECT_EQ(explained(model, config, 10).bottleneck, Bottleneck::none);

  model.on_event = [](State&, Event, Ctx& ctx) {
    spend(heavy);
    const LpId to = anywhere(ctx);
    ctx.send(to, ctx.random().bernoulli(0.6) ? 0 : ctx.random().exponential(1), 0);
  };
  const Explanation found = explained(model, config, 4);
  EXPECT_EQ(found.bottleneck, Bottleneck::rollbacks);
  EXPECT_THAT(found.verdict, HasSubstr("Lengthen the shortest delays"));
  EXPECT_EQ(explained(passing(1, heavy, anywhere), {.lps = 256, .threads = 16}, 150).bottleneck,
            Bottleneck::rollbacks)
      << "the throttle avoids them by waiting, and messages cost next to nothing";
}

TEST(Explain, NamesLightEventsAndNothingForHeavyOnes) {
  EXPECT_EQ(explained(passing(4, 10, itself), {.lps = 2048}, 15).bottleneck, Bottleneck::light_events);
  const Explanation found = explained(passing(4, heavy, itself), {.lps = 2048, .threads = 8}, 15);
  EXPECT_EQ(found.bottleneck, Bottleneck::none);
  EXPECT_GT(found.scaling.at(2).estimate, 6);
}

void make_copies_expensive(detail::Inspection& inspection) {
  inspection.shape.saves_periodically = true;
  inspection.copy_state = [](const void*, LpId) { spend(200'000); };
}

TEST(Explain, NamesExpensiveStatesAndTheLookaheadThatAvoidsThem) {
  const Explanation found = explained(passing(4, 1000, anywhere), {.lps = 256}, 100, make_copies_expensive);
  EXPECT_EQ(found.bottleneck, Bottleneck::expensive_states);
  EXPECT_NEAR(found.copy_seconds.value(), 200e-6, 1e-9);
  EXPECT_THAT(found.verdict, Not(HasSubstr("--lookahead")));

  const Scripted slow = passing(4, 1000, anywhere, 2);
  EXPECT_THAT(explained(slow, {.lps = 256}, 100, make_copies_expensive).verdict, HasSubstr("--lookahead 2)"));
  EXPECT_EQ(explained(slow, {.lps = 256, .threads = 2, .lookahead = 2}, 100, make_copies_expensive).bottleneck,
            Bottleneck::none);
}

TEST(Explain, FindsClustersAndBlamesAPlacementThatCutsThem) {
  const auto same_parity = [](Ctx& ctx) { return (anywhere(ctx) & ~1U) + ctx.self() % 2; };
  const Scripted model = passing(8, 45, same_parity);
  EXPECT_LT(explained(model, {.lps = 512}, 30).scaling.at(0).crossing, 0.05);
  const Explanation found = explained(model, {.lps = 512, .threads = 2, .placement = Placement::block}, 30);
  EXPECT_NEAR(found.scaling.at(0).crossing, 0.5, 0.05);
  EXPECT_THAT(found.verdict, HasSubstr("Leaving the placement to Weft"));

  const auto on_first = [](LpId, unsigned) { return 0U; };
  EXPECT_EQ(explained(passing(4, heavy, itself), {.lps = 512, .place = on_first}, 10).bottleneck,
            Bottleneck::uneven_load);
}

TEST(Explain, SaysSoIfNothingHappens) {
  const Explanation found = explain(Scripted{}, {.lps = 3});
  EXPECT_EQ(found.events, 0U);
  EXPECT_EQ(found.critical_path_events, 0U);
  EXPECT_EQ(found.parallelism, 1);
  EXPECT_THAT(found.hottest, testing::IsEmpty());
  EXPECT_THAT(found.verdict, HasSubstr("no event"));
}

TEST(Explain, EndsWhereARunWould) {
  Scripted model = relay(3);
  model.on_event = [pass_on = model.on_event](State& state, Event event, Ctx& ctx) {
    if (ctx.now() == 9) ctx.stop();
    pass_on(state, event, ctx);
  };
  const Config config{.lps = 5, .threads = 2, .sync = Sync::window, .lookahead = 1};
  const Explanation found = explain(model, config, 100);
  EXPECT_EQ(found.reason, StopReason::stopped);
  EXPECT_EQ(found.events, Sim(model, config).run_until(100).committed_events);

  model.on_event = [](State&, Event, Ctx&) { throw std::runtime_error("broken"); };
  EXPECT_THROW(explain(model, config, 100), ModelError);
  EXPECT_THROW(explain(model, {}, 100), ConfigError);
  EXPECT_THROW(explain(model, {.lps = 5, .threads = 5000}, 100), ConfigError);
}

TEST(Explain, MemoryDoesNotGrowWithTheRun) {
  const auto peak = [](Time end) {
    Sim simulation(passing(4, 0, anywhere), {.lps = 64, .sync = Sync::sequential});
    std::uint64_t bytes = 0;
    detail::explain_run(detail::inspect(detail::Access::parts_of(simulation)), {}, [&] {
      Result result = simulation.run_until(end);
      bytes = result.peak_memory_bytes;
      return result;
    });
    return bytes;
  };
  const std::uint64_t first = peak(400);
  EXPECT_GT(first, 1U << 20) << "the samples count against the memory limit";
  EXPECT_LT(peak(4000), first + first / 10);
}

// It has all that an explanation has to cope with: a state that cannot be copied, names, and a global view.
struct Watched {
  struct State {
    std::unique_ptr<int> owned;
  };
  struct Event {};
  struct Global {};

  Nanoseconds observing = 0;
  Time between_calls = 10;

  static std::string lp_name(LpId lp) { return "desk " + std::to_string(lp); }
  void init(State& /*state*/, Context<Watched>& ctx) const { ctx.send(ctx.self(), 0.5, {}); }
  void handle(State& /*state*/, const Event& /*event*/, Context<Watched>& ctx) const {
    spend(heavy);
    if (ctx.sender() != outside) ctx.send((ctx.self() + 1) % ctx.lp_count(), 1, {});
  }
  void observe(Global& /*global*/, World<Watched>& world) const {
    spend(observing);
    world.send(2, 0, {});
    world.again_in(between_calls);
  }
};

TEST(Explain, AModelThatCannotBeCopiedNeedsALookahead) {
  const Explanation found = explained(Watched{}, {.lps = 256}, 100);
  EXPECT_EQ(found.events, 256U * 100 + 10);
  EXPECT_EQ(found.hottest.at(0).name, "desk 2");
  EXPECT_EQ(found.copy_seconds, std::nullopt);
  EXPECT_EQ(found.bottleneck, Bottleneck::lookahead);
  EXPECT_THAT(found.verdict, HasSubstr("--lookahead 1)"));
  EXPECT_EQ(explained(Watched{}, {.lps = 256, .threads = 2, .lookahead = 1}, 100).bottleneck, Bottleneck::none);
}

TEST(Explain, AdvisesALookaheadForLpsThatNeitherInteractNorSpeculate) {
  const auto forbid_copies = [](detail::Inspection& inspection) { inspection.copy_state = nullptr; };
  const Scripted model = passing(4, heavy, itself);
  EXPECT_THAT(explained(model, {.lps = 64}, 50, forbid_copies).verdict, HasSubstr("--lookahead 50)"));
  EXPECT_EQ(explained(model, {.lps = 64, .threads = 2, .lookahead = 50}, 50, forbid_copies).bottleneck,
            Bottleneck::none);
}

TEST(Explain, NamesASlowObserve) {
  const Explanation found = explained(Watched{256 * heavy, 1}, {.lps = 256, .lookahead = 1}, 100);
  EXPECT_EQ(found.bottleneck, Bottleneck::observe);
  EXPECT_NEAR(found.serial_seconds, found.work_seconds, 0.03 * found.work_seconds);
  EXPECT_NEAR(found.scaling.back().ceiling, 2, 0.1);
}

}  // namespace
}  // namespace weft::test::explaining
