// Absolute times, and times on the grid of a resolution.
#include <cmath>

#include "../../sched/grid.hpp"
#include "../support/outcome.hpp"

namespace weft::test {
namespace {

class Times : public InModes {
 protected:
  static Config tenths(LpId lps, Time lookahead = 0.1) {
    Config on_grid = config(lps, lookahead);
    on_grid.resolution = 0.1;
    return on_grid;
  }
};
WEFT_RUN_IN(Times, every_algorithm());

std::vector<Line> lines_of(const Scripted& model, const Config& config) {
  Sim sim(model, config);
  std::vector<Line> lines;
  collect_records(sim, lines);
  sim.run();
  return lines;
}

TEST_P(Times, AnAbsoluteTimeIsMetExactly) {
  const Time awkward = 0.9;
  ASSERT_NE(0.2 + (awkward - 0.2), awkward);
  const Scripted model{[](State&, Ctx& ctx) { ctx.send_at(ctx.self(), 0.2, 0); },
                       [&](State& state, Event event, Ctx& ctx) {
                         if (event > 0) return ctx.emit(event);
                         if (ctx.self() == 1) return;
                         ctx.send_at(1, awkward, 2, 1);
                         state.timer = ctx.start_timer_at(awkward, 1);
                         ctx.cancel(ctx.start_timer_at(awkward, 3));
                       }};
  EXPECT_THAT(lines_of(model, config(2, 0.5)), testing::ElementsAre(Line{awkward, 0, 1}, Line{awkward, 1, 2}));
}

TEST_P(Times, ThreeTenthsTieWithOneDelayOfThem) {
  const Scripted model{
      [](State&, Ctx& ctx) { ctx.send(1 - ctx.self(), ctx.self() == 0 ? 0.1 : 0.3, ctx.self()); },
      [](State&, Event event, Ctx& ctx) {
        if (ctx.now() < 0.25) return ctx.send(1 - ctx.self(), 0.1, event, -1);
        ctx.emit(event);
      }};
  EXPECT_THAT(lines_of(model, tenths(2)), testing::ElementsAre(Line{0.3, 1, 0}, Line{0.3, 0, 1}));
}

TEST_P(Times, TheNextPointOfTheGridIsALookaheadAway) {
  const Scripted model{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 0, 0); },
                       [](State& state, Event tick, Ctx& ctx) {
                         if (ctx.now() != static_cast<double>(tick) / 10) throw std::logic_error("drift");
                         state.digest = state.digest * 31 + ctx.sender();
                         const LpId to = ctx.random().below(ctx.lp_count());
                         const Time next = static_cast<double>(tick + 1) * 0.1;
                         tick % 2 == 0 ? ctx.send_at(to, next, tick + 1)
                                       : ctx.send(to, next - ctx.now(), tick + 1);
                       }};
  EXPECT_EQ(expect_sequential_outcome(model, tenths(12), 30).committed_events, 12U * 300);
}

TEST_P(Times, EndsInjectionsStopsAndLookaheadsAreRounded) {
  const Scripted model{{}, [](State&, Event event, Ctx& ctx) { event == 0 ? ctx.emit(0) : ctx.stop(); }};
  Sim sim(model, tenths(3, 0.24));
  EXPECT_EQ(sim.config().lookahead, 0.2);
  sim.inject(0, 0.26, 0);
  const Result before = sim.run_until(0.1 + 0.2);
  EXPECT_EQ(before.time, 0.3);
  EXPECT_EQ(before.committed_events, 0U);
  sim.inject(1, 0.29, 0);
  sim.inject(2, 0.7, 1);
  sim.inject(0, 0.9, 0);
  const Result stopped = sim.run();
  EXPECT_EQ(stopped.time, 0.9);
  EXPECT_EQ(stopped.committed_events, 3U);
}

std::string complaint_about(const std::function<void(Ctx&)>& send, Time resolution) {
  Sim sim({[](State&, Ctx& ctx) { ctx.send(ctx.self(), 0.2, 0); },
           [&](State& state, Event, Ctx& ctx) {
             if (state.count == 1 && ctx.self() == 0) send(ctx);
           }},
          {.lps = 2, .lookahead = 0.1, .resolution = resolution});
  return error_of(sim).what();
}

TEST(AbsoluteTimes, ThatBreakARuleAreExplained) {
  using testing::HasSubstr;
  for (const Time resolution : {0.0, 0.01}) {
    const auto to = [&](LpId lp, Time time) {
      return complaint_about([&](Ctx& ctx) { ctx.send_at(lp, time, 0); }, resolution);
    };
    for (const Time time : {0.1, -1.0, detail::never, std::nan("")})
      EXPECT_THAT(to(0, time), HasSubstr("finite and not in the past"));
    EXPECT_THAT(to(1, 0.25),
                HasSubstr("to LP 1 for time 0.25: that is sooner than the lookahead of 0.1; lengthen"));
    EXPECT_THAT(to(2, 1), HasSubstr("numbered 0 to 1"));
    EXPECT_THAT(complaint_about([](Ctx& ctx) { ctx.send(0, -0.02, 0); }, resolution),
                HasSubstr("not negative"));
  }
  EXPECT_THAT(complaint_about([](Ctx& ctx) { ctx.send_at(1, 0.3, 0); }, 0), HasSubstr("set resolution"));
  EXPECT_THAT(complaint_about([](Ctx& ctx) { ctx.send(1, 0.3 - 0.2, 0); }, 0), HasSubstr("set resolution"));
}

TEST(Resolution, RefusesTimesThatAreTooLargeToBeExact) {
  using testing::HasSubstr;
  const auto too_large = testing::ThrowsMessage<ConfigError>(HasSubstr("too large to be exact"));
  EXPECT_THAT(complaint_about([](Ctx& ctx) { ctx.send(0, 1e7, 0); }, 1e-9), HasSubstr("too large to be exact"));
  EXPECT_THAT(complaint_about([](Ctx& ctx) { ctx.start_timer_at(1e300, 0); }, 1e-9),
              HasSubstr("up to 1125899.9"));
  Sim sim({}, {.lps = 1, .resolution = 1e-9});
  EXPECT_THAT([&] { sim.run_until(1e7); }, too_large);
  EXPECT_THAT([&] { sim.inject(0, 1e7, 0); }, too_large);
  EXPECT_THAT([] { validate({.lps = 1, .lookahead = 1e7, .resolution = 1e-9}); }, too_large);
  sim.inject(0, 1e6, 0);
  EXPECT_EQ(sim.run().time, 1e6);
}

TEST(Resolution, MustBeAnAmountThatLeavesAConservativeModeItsLookahead) {
  for (const Time resolution : {-1.0, 1e-200, detail::never, std::nan("")})
    EXPECT_THROW(validate({.lps = 1, .resolution = resolution}), ConfigError);
  const auto rounded_away = testing::ThrowsMessage<ConfigError>(testing::HasSubstr("after rounding"));
  EXPECT_THAT([] { validate({.lps = 2, .sync = Sync::window, .lookahead = 0.4, .resolution = 1}); },
              rounded_away);
  EXPECT_THAT([] { validate({.lps = 2, .sync = Sync::window, .links = {{0, 1, 0.4}}, .resolution = 1}); },
              rounded_away);
}

TEST(Resolution, GivesTheTimesThatAProgramWouldSpell) {
  using detail::Grid;
  EXPECT_EQ(Grid(1e-9).sum(10e-9, 20e-9), 30e-9);
  EXPECT_EQ(Grid(0.3).sum(0.6, 0.3), 0.9);
  EXPECT_EQ(Grid(2.5e-7).sum(2.5e-7, 5e-7), 7.5e-7);
  EXPECT_EQ(Grid(1e-18).sum(1e-18, 2e-18), 3e-18);
  EXPECT_EQ(Grid(1.0 / 49).sum(48.0 / 49, 1.0 / 49), 1);
  EXPECT_EQ(Grid(1000).round(1500), 2000);
}

TEST(Resolution, KeepsSumsExactUpToTheLatestTime) {
  for_seeds(300, [](std::uint64_t seed) {
    Random random(seed);
    const Time any = std::pow(10, random.uniform(-30, 30));
    const Time resolution =
        std::array{any, (1 + random.below(999)) / 1e9, 1.0 / (1 + random.below(999))}[seed % 3];
    const detail::Grid grid(resolution);
    for (int trial = 0; trial < 100; ++trial) {
      const Time a = grid.round(grid.latest() * random.uniform(0.5, 0.9));
      const Time b = grid.round(grid.latest() * random.uniform(0, 0.09));
      ASSERT_EQ(grid.round(a), a);
      ASSERT_GT(grid.sum(a, resolution), a);
      ASSERT_EQ(grid.sum(grid.sum(a, resolution), b), grid.sum(a, grid.sum(b, resolution)));
    }
  });
}

}  // namespace
}  // namespace weft::test
