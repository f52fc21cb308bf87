// How a run ends by itself, and how it goes on.
#include "../support/outcome.hpp"

namespace weft::test {
namespace {

class Ending : public InModes {};
WEFT_RUN_IN(Ending, all_modes());

// One event at each of the times 1 to 10, going round the LPs.
Scripted countdown() {
  return {[](State&, Ctx& ctx) {
            if (ctx.self() == 0) ctx.send(1, 1, 0);
          },
          [](State&, Event, Ctx& ctx) {
            if (ctx.now() < 10) ctx.send((ctx.self() + 1) % ctx.lp_count(), 1, 0);
          }};
}

TEST_P(Ending, TheEndTimeAndRunningOutOfEventsAreDifferentReasons) {
  Sim sim(countdown(), config(4, 1));
  const Result first = sim.run_until(10);
  EXPECT_EQ(first.reason, StopReason::end_time);
  EXPECT_EQ(first.time, 10);
  EXPECT_EQ(first.committed_events, 9U);
  const Result second = sim.run_until(100);
  EXPECT_EQ(second.reason, StopReason::drained);
  EXPECT_EQ(second.time, 10);
  EXPECT_EQ(second.committed_events, 10U);
}

TEST_P(Ending, ATokenThatIsDroppedAtRandomEndsTheRun) {
  const Scripted model{[](State&, Ctx& ctx) {
                         if (ctx.self() == 0) ctx.send(0, 1, 0);
                       },
                       [](State&, Event, Ctx& ctx) {
                         if (ctx.now() > 100 && ctx.random().bernoulli(0.01)) return;
                         const LpId to = ctx.random().below(ctx.lp_count());
                         ctx.send(to, 0.5 + ctx.random().uniform(), 0);
                       }};
  EXPECT_EQ(expect_sequential_outcome(model, config(16, 0.5)).reason, StopReason::drained);
}

TEST_P(Ending, AModelWithoutEventsIsDrainedAtTimeZero) {
  const Result result = Sim({}, config(3, 1)).run();
  EXPECT_EQ(result.reason, StopReason::drained);
  EXPECT_EQ(result.time, 0);
  EXPECT_EQ(result.committed_events, 0U);
}

TEST_P(Ending, AnEndTimeInThePastChangesNothing) {
  Sim sim(countdown(), config(4, 1));
  const Result first = sim.run_until(5.5);
  expect_same_result(sim.run_until(2), first);
  expect_same_result(sim.run_until(-1), first);
}

TEST_P(Ending, SlicesGiveWhatOneRunGives) {
  const Config sliced = config(32, 0.1);
  Sim sim(hopping(4, 0.1), sliced);
  Sim reference(hopping(4, 0.1), sequential(sliced));
  for (int slice = 1; slice < 60; ++slice) {
    sim.run_until(slice / 4.0);
    reference.run_until(slice / 4.0);
    ASSERT_TRUE(states_of(sim) == states_of(reference)) << "after slice " << slice;
  }
  expect_same_result(sim.run_until(15), Sim(hopping(4, 0.1), sequential(sliced)).run_until(15));
}

}  // namespace
}  // namespace weft::test
