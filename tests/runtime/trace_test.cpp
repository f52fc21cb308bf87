// Seeing which events happened, and whether a run is stuck at one instant.
#include "../support/outcome.hpp"

namespace weft::test {
namespace {

class Watching : public InModes {};
WEFT_RUN_IN(Watching, every_algorithm());

using Seen = std::tuple<Time, LpId, LpId, Event>;

void collect_events(Sim& sim, std::vector<Seen>& seen) {
  sim.on_event(
      [&seen](Time time, LpId lp, LpId sender, Event event) { seen.emplace_back(time, lp, sender, event); });
}

TEST_P(Watching, EachCommittedEventComesInOrderJustBeforeItsRecords) {
  const Scripted model{[](State& state, Ctx& ctx) {
                         ctx.emit(-1);
                         ctx.send(1 - ctx.self(), 1, 10, -static_cast<int>(ctx.self()));
                         state.timer = ctx.start_timer(2, 20);
                       },
                       [](State& state, Event event, Ctx& ctx) {
                         ctx.emit(event + 1);
                         if (ctx.self() == 0) ctx.cancel(state.timer);
                         if (event == 40) throw std::runtime_error("not committed");
                       }};
  Sim sim(model, config(2, 1));
  std::vector<Seen> seen;
  collect_events(sim, seen);
  sim.on_record([&](Time time, LpId lp, Event record) { seen.emplace_back(time, lp, lp, record); });
  sim.inject(0, 3, 30);
  sim.inject(1, 4, 40);
  EXPECT_THROW(sim.run(), ModelError);
  EXPECT_THAT(seen,
              testing::ElementsAre(Seen{0, 0, 0, -1}, Seen{0, 1, 1, -1}, Seen{1, 0, 1, 10}, Seen{1, 0, 0, 11},
                                   Seen{1, 1, 0, 10}, Seen{1, 1, 1, 11}, Seen{2, 1, 1, 20}, Seen{2, 1, 1, 21},
                                   Seen{3, 0, outside, 30}, Seen{3, 0, 0, 31}));
}

TEST_P(Watching, EventsCanBeWatchedForAWhileAndTheCallbackMayThrow) {
  const auto watch = [](const Config& settings) {
    Sim sim(hopping(4, 0.1), settings);
    std::vector<Seen> seen;
    const std::uint64_t before = sim.run_until(5).committed_events;
    sim.on_event([&](Time time, LpId lp, LpId sender, Event event) {
      seen.emplace_back(time, lp, sender, event);
      if (seen.size() == 100) throw std::length_error("enough");
    });
    EXPECT_THROW(sim.run_until(100), std::length_error);
    const std::uint64_t after = sim.run_until(100).committed_events;
    sim.on_event(nullptr);
    sim.run_until(110);
    EXPECT_EQ(seen.size(), after - before);
    return seen;
  };
  EXPECT_TRUE(watch(config(32, 0.1)) == watch(sequential(config(32, 0.1))));
}

// Runs until a standstill has been seen to last.
Standstill standstill_of(const Scripted& model, const Config& config) {
  Sim sim(model, config);
  Standstill last;
  sim.on_progress(
      [&](const Progress& progress) {
        last = progress.standstill.value_or(last);
        if (last.seconds > 0 && last.steps > 5000) sim.interrupt();
      },
      0);
  detail::Access::engine_of(sim).set_grace(0);
  EXPECT_EQ(sim.run().reason, StopReason::interrupted);
  return last;
}

TEST_P(Watching, ALoopWithNoDelayIsAStandstillAtItsTimeAndItsLps) {
  const bool may_hop = GetParam().config.sync != Sync::window && GetParam().config.sync != Sync::null_message;
  const Scripted model{
      [](State&, Ctx& ctx) { ctx.send(ctx.self(), ctx.self() == 3 ? 7.5 : 1, ctx.self() == 3); },
      [=](State&, Event loops, Ctx& ctx) {
        if (loops == 0) return ctx.send(ctx.self(), 1, 0);
        ctx.send(may_hop ? (ctx.self() + 2) % 8 : ctx.self(), 0, 1);
      }};
  const Standstill found = standstill_of(model, config(8, may_hop ? 0 : 2));
  EXPECT_EQ(found.time, 7.5);
  EXPECT_EQ(found.lps, may_hop ? std::vector<LpId>({1, 3, 5, 7}) : std::vector<LpId>{3});
}

TEST_P(Watching, ACrowdOfEventsAtOneTimeIsNoStandstillAndALongChainIsLegal) {
  const Scripted model{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, 0); },
                       [](State&, Event step, Ctx& ctx) {
                         if (step < (ctx.self() == 0 && ctx.now() == 2 ? 20'000 : 3))
                           ctx.send(ctx.self(), 0, step + 1);
                         if (step == 0 && ctx.now() < 3) ctx.send(ctx.self(), 1, 0);
                       }};
  Sim sim(model, config(2000, 1));
  sim.on_progress(
      [](const Progress& progress) { EXPECT_EQ(progress.standstill.value_or(Standstill{2}).time, 2); }, 0);
  EXPECT_EQ(sim.run().committed_events, 2000U * 12 + 20'000 - 3);
}

}  // namespace
}  // namespace weft::test
