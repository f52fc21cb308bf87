// Links, null messages and windows.
#include "../support/erratic_policy.hpp"
#include "../support/outcome.hpp"
#include "../support/seeds.hpp"

namespace weft::test {
namespace {

// Each of `lps` LPs has links to the next `lines`.
std::vector<Link> ring_of_links(LpId lps, LpId lines, const std::function<Time()>& lookahead) {
  std::vector<Link> links;
  for (LpId from = 0; from < lps; ++from) {
    for (LpId line = 1; line <= lines; ++line) links.push_back({from, (from + line) % lps, lookahead()});
  }
  return links;
}

TEST(Links, GiveTheSequentialResultOnAnyTopologyStopsAndMovesIncluded) {
  for_seeds(300, [](std::uint64_t seed) {
    Random random(seed);
    Config config = on_threads(1 + random.below(8U), seed % 3 == 0 ? Sync::window : Sync::null_message);
    if (seed % 10 != 0) config = erratic(config, seed);
    config.lps = 2 + random.below(12U);
    config.gvt = static_cast<Gvt>(random.below(7));
    config.null_messages = {random.below(2) * random.uniform(), random.bernoulli(0.5), random.bernoulli(0.5)};
    for (auto count = 1 + random.below(2 * config.lps); count > 0; --count) {
      config.links.push_back({random.below(config.lps), random.below(config.lps), random.uniform(0.05, 2)});
    }
    const Scripted model{[](State&, Ctx& ctx) { ctx.send(ctx.self(), ctx.random().exponential(1), 1); },
                         [&](State&, Event ticks, Ctx& ctx) {
                           ctx.emit(ticks);
                           if (ticks == 0) return;
                           if (ctx.random().bernoulli(0.003)) ctx.stop();
                           ctx.send(ctx.self(), ctx.random().exponential(1), ticks + 1);
                           for (const Link& link : config.links) {
                             if (link.from == ctx.self()) ctx.send(link.to, link.lookahead, 0);
                           }
                         }};
    EXPECT_EQ(expect_sequential_outcome(model, config, 30).rollbacks, 0U);

    // Which links cross between workers, and so their lookahead, changes with every move.
    if (seed % 2 == 0) config.sync = Sync::optimistic;
    expect_sequential_outcome(model, config, 30, [&](Sim& sim) { use_erratic_policy(sim, seed); });
  });
}

TEST(Links, ASendWithoutOneOrBelowItsLookaheadIsAModelError) {
  for (const auto& [to, named] : {std::pair{2, "no link"}, {1, "lookahead of 3"}}) {
    Config config = on_threads(2);
    config.lps = 3;
    config.links = {{0, 1, 3}, {1, 2, 0.5}};
    Sim sim({[to = to](State&, Ctx& ctx) { ctx.send(ctx.self() == 0 ? to : ctx.self(), 1, 0); }, {}}, config);
    EXPECT_THAT(error_of(sim).what(), testing::HasSubstr(named));
  }
}

TEST(Links, OneWithoutLookaheadIsRefusedByAConservativeMode) {
  Config config = on_threads(2, Sync::null_message);
  config.lps = 3;
  config.links = {{0, 1, 3}, {1, 2, 0}};
  EXPECT_THAT([&] { validate(config); },
              testing::ThrowsMessage<ConfigError>(testing::HasSubstr("LP 1 to LP 2")));
  config.links = {{0, 3, 1}};
  EXPECT_THROW(validate(config), ConfigError);
}

constexpr Time paper_run_length = 500;

// The paper's setting: a process on each worker, events only at both ends, and messages that take much longer
// than steps. They share no memory, and so keep in step.
Config paper_setting(LpId processes, std::vector<Link> links) {
  Config config = on_threads(processes, Sync::null_message);
  config.lps = processes;
  config.links = std::move(links);
  config.null_messages = {.interval = 0, .cancellation = false, .skip_idle_time = false};
  config.virtual_machine = {.costs = {.parcel = 0, .latency = 2000, .line = 0}};
  return config;
}

double nulls_across_the_gap(const Config& config) {
  const Scripted model{[](State&, Ctx& ctx) {
                         for (const Time time : {0.0, paper_run_length}) ctx.send(ctx.self(), time, 0);
                       },
                       {}};
  return static_cast<double>(Sim(model, config).run().null_messages);
}

TEST(NullCount, IsThePapersFormulaForAUniformLookahead) {
  for (const auto& [processes, lines] : {std::pair{9U, 1U}, {9, 4}, {9, 8}, {5, 4}, {10, 4}}) {
    const Config config = paper_setting(processes, ring_of_links(processes, lines, [] { return 0.5; }));
    EXPECT_NEAR(
        nulls_across_the_gap(config) / estimate_null_messages(paper_run_length, config.links.size(), 0.5), 1,
        0.05);
  }
}

TEST(NullCount, IsThePapersSumWhenEachLineSetsItsOwnPace) {
  const Config config =
      paper_setting(6, {{0, 1, 0.25}, {1, 0, 0.25}, {2, 3, 0.5}, {3, 2, 0.5}, {4, 5, 1}, {5, 4, 1}});
  const std::vector<Time> lookaheads{0.25, 0.25, 0.5, 0.5, 1, 1};
  EXPECT_NEAR(nulls_across_the_gap(config) / estimate_null_messages(paper_run_length, lookaheads), 1, 0.05);
}

TEST(NullCount, StaysSmallAcrossAnIdleGapUnlessSkippingIsOff) {
  Config config = paper_setting(4, {});
  config.lookahead = 0.1;
  EXPECT_GT(nulls_across_the_gap(config), 50'000);
  config.null_messages.skip_idle_time = true;
  EXPECT_LT(nulls_across_the_gap(config), 200);
}

TEST(NullCount, IsCutByAnIntervalToThePapersFigureAndByCancellation) {
  const auto count = [](const NullMessageOptions& options) {
    Config config = on_threads(4, Sync::null_message);
    config.lps = 400;
    config.lookahead = 0.9;
    config.null_messages = options;
    config.virtual_machine = {.costs = {.event = 30'000, .latency = 100'000}};  // So each batch is one event.
    return static_cast<double>(Sim(hopping(4, 0.9), config).run_until(20).null_messages);
  };
  const double plain = count({.interval = 0, .cancellation = false});
  EXPECT_LT(count({.interval = 0, .cancellation = true}), 0.5 * plain);
  const Time interval = null_interval_for_budget(20, 4 * 3, 2400);
  const double spaced = count({.interval = interval, .cancellation = false});
  EXPECT_LT(spaced, 0.1 * plain);
  EXPECT_NEAR(spaced / 2400, 1, 0.15) << "the first and the last lookahead need none";
}

TEST(NullEstimates, FollowThePapersFormulas) {
  EXPECT_DOUBLE_EQ(estimate_null_messages(500, 40, 0.5), 40'000);
  EXPECT_DOUBLE_EQ(estimate_null_messages(500, 40, 0.5, 0.25), 30'000);
  EXPECT_DOUBLE_EQ(estimate_null_messages(500, std::vector{0.5, 0.25}), 3000);
  EXPECT_DOUBLE_EQ(estimate_null_messages(500, 40, null_interval_for_frequency(8)), 5000);
  EXPECT_DOUBLE_EQ(null_interval_for_budget(500, 40, 1000, 0.5), 10);
  EXPECT_THROW(estimate_null_messages(500, 40, 0), ConfigError);
  EXPECT_THROW(estimate_null_messages(500, 40, 1, 1), ConfigError);
}

TEST(Windows, TakeOneRoundForEachLookaheadThatHoldsEvents) {
  for (const Barrier barrier : {Barrier::tree, Barrier::butterfly}) {
    Config config = on_threads(3, Sync::window);
    config.lps = 300;
    config.lookahead = 0.25;
    config.barrier = barrier;
    EXPECT_NEAR(expect_sequential_outcome(hopping(8, 0.25), config, 10).gvt_rounds, 39, 2);
    EXPECT_LE(expect_sequential_outcome(hopping(1, [](Ctx&) { return 1000; }), config, 10'500).gvt_rounds, 10U);
  }
}

}  // namespace
}  // namespace weft::test
