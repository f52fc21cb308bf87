// The event order: (time, step, priority, sender, sender's count of earlier sends).
#include "../support/outcome.hpp"

namespace weft::test {
namespace {

using testing::ElementsAre;

class Order : public InModes {};
WEFT_RUN_IN(Order, all_modes());
class ZeroDelay : public InModes {};
WEFT_RUN_IN(ZeroDelay, optimistic_modes());

void emit_event(State& /*state*/, Event event, Ctx& ctx) { ctx.emit(event); }

TEST_P(Order, WholeNumberDelaysGiveTheSequentialResult) {
  const Scripted model = hopping(16, [](Ctx& ctx) { return 1.0 + ctx.random().below(2); });
  EXPECT_GT(expect_sequential_outcome(model, config(200, 1), 12).committed_events, 20'000U);
}

TEST_P(Order, TiesGoByPriorityThenSenderThenOrderOfSendingUnderAnyPlacement) {
  // LPs 1 to 8 act at different times, the highest first, and all reach LP 0 at time 10.
  const Scripted model{[](State&, Ctx& ctx) {
                         if (ctx.self() > 0) ctx.send(ctx.self(), 9 - ctx.self(), 0);
                       },
                       [](State&, Event event, Ctx& ctx) {
                         if (ctx.self() == 0) return ctx.emit(event);
                         const int priority = ctx.self() == 7 ? -128 : (ctx.self() == 2 ? 127 : 0);
                         for (const int copy : {0, 1})
                           ctx.send(0, 10 - ctx.now(), ctx.self() * 10 + copy, priority);
                       }};
  for (std::uint64_t shuffle = 0; shuffle < 5; ++shuffle) {
    Config shuffled = config(9, 1);
    shuffled.place = [=](LpId lp, unsigned workers) { return Random(shuffle, lp).below(workers); };
    EXPECT_THAT(recorded_values(model, shuffled),
                ElementsAre(70, 71, 10, 11, 30, 31, 40, 41, 50, 51, 60, 61, 80, 81, 20, 21));
  }
}

TEST_P(Order, AZeroDelayChildRunsAfterItsParentsWholeStepWhateverItsPriority) {
  const Scripted model{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, ctx.self(), 100); },
                       [](State&, Event event, Ctx& ctx) {
                         ctx.emit(event);
                         if (event == 0) ctx.send(0, 0, 10, -128);
                         if (event == 10) ctx.send(0, 1e-30, 20, -128);  // The delay rounds away.
                         if (event == 1) ctx.send(1, 0, 11, 127);
                       }};
  EXPECT_THAT(recorded_values(model, config(3, 1)), ElementsAre(0, 1, 2, 10, 11, 20));
}

TEST_P(Order, InjectedEventsComeAfterThoseOfEveryLpInTheOrderOfInjection) {
  Sim sim({[](State&, Ctx& ctx) { ctx.send(ctx.self(), 5, ctx.self()); },
           [](State&, Event event, Ctx& ctx) { ctx.emit(ctx.sender() == outside ? -event : event); }},
          config(3, 1));
  sim.inject(2, 5, 8);
  sim.inject(0, 5, 7);
  sim.inject(1, 4, 9);
  std::vector<Line> lines;
  collect_records(sim, lines);
  sim.run();
  EXPECT_THAT(lines, ElementsAre(Line{4, 1, -9}, Line{5, 0, 0}, Line{5, 1, 1}, Line{5, 2, 2}, Line{5, 2, -8},
                                 Line{5, 0, -7}));
}

TEST_P(Order, ALookaheadThatRoundsAwayStillAdvances) {
  const Scripted model{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1e20, 40); },
                       [](State&, Event hops, Ctx& ctx) {
                         ctx.emit(hops);
                         if (hops > 0) ctx.send((ctx.self() + 3) % ctx.lp_count(), 1, hops - 1);
                       }};
  const Result result = expect_sequential_outcome(model, config(8, 1));
  EXPECT_EQ(result.committed_events, 8U * 41);
  EXPECT_EQ(result.time, 1e20);
}

TEST_P(ZeroDelay, WhatInitSendsWithoutDelayIsInStepZero) {
  const Scripted model{
      [](State&, Ctx& ctx) { ctx.send(1 - ctx.self(), 0, ctx.self(), ctx.self() == 0 ? 1 : -128); },
      emit_event};
  EXPECT_THAT(recorded_values(model, config(2)), ElementsAre(1, 0));
}

TEST_P(ZeroDelay, CrowdsOfZeroDelayHopsGiveTheSequentialResult) {
  const Scripted model = hopping(4, [](Ctx& ctx) { return ctx.random().bernoulli(0.8) ? 0.0 : 1.0; });
  expect_sequential_outcome(model, config(64), 6);
}

TEST(ZeroDelayChain, AMillionHopsBetweenWorkersTakeNoMoreMemoryThanAFewThousand) {
  const auto peak_for = [](Event hops) {
    Config config = on_threads(2);
    config.lps = 2;
    Sim sim({[=](State&, Ctx& ctx) {
               if (ctx.self() == 0) ctx.send(1, 1, hops);
             },
             [](State&, Event left, Ctx& ctx) {
               if (left > 1) ctx.send(1 - ctx.self(), 0, left - 1);
             }},
            config);
    const Result result = sim.run();
    EXPECT_EQ(result.committed_events, hops);
    EXPECT_EQ(result.remote_messages, hops);
    EXPECT_EQ(result.time, 1);
    return result.peak_memory_bytes;
  };
  EXPECT_LT(peak_for(scaled(1'000'000)), peak_for(5'000) + (1 << 20));
}

}  // namespace
}  // namespace weft::test
