// Rollbacks happen, and leave no trace.
#include <sched.h>

#include "../support/gate.hpp"
#include "../support/outcome.hpp"

namespace weft::test {
namespace {

class Equivalence : public InModes {};
WEFT_RUN_IN(Equivalence, all_modes());

TEST_P(Equivalence, RandomHopsGiveTheSequentialResult) {
  const Result result = expect_sequential_outcome(hopping(8, 0.05), config(96, 0.05), 40);
  if (GetParam().config.threads > 0) {
    EXPECT_EQ(result.remote_messages > 0, result.workers.size() > 1);
  }
}

TEST_P(Equivalence, MoreWorkersThanLpsGiveTheSequentialResult) {
  expect_sequential_outcome(hopping(3, 0.1), config(2, 0.1), 100);
}

TEST_P(Equivalence, RoundRobinPlacementGivesTheSequentialResult) {
  Config round_robin = config(50, 0.1);
  round_robin.placement = Placement::round_robin;
  expect_sequential_outcome(hopping(4, 0.1), round_robin, 20);
}

TEST(Checksum, DependsOnTheSeed) {
  Config config = sequential({});
  config.lps = 10;
  const std::uint64_t first = Sim(hopping(2), config).run_until(5).checksum;
  ++config.seed;
  EXPECT_NE(Sim(hopping(2), config).run_until(5).checksum, first);
}

TEST(Checksum, DependsOnTheOrderOfEventsThatTie) {
  const auto checksum = [](int priority) {
    Config config = sequential({});
    config.lps = 2;
    return Sim({[=](State&, Ctx& ctx) { ctx.send(0, 1, 0, ctx.self() == 1 ? priority : 0); }, {}}, config)
        .run()
        .checksum;
  };
  EXPECT_NE(checksum(-1), checksum(1));
}

class ForcedRollback : public testing::TestWithParam<unsigned> {};
INSTANTIATE_TEST_SUITE_P(Threads, ForcedRollback, testing::Values(2, 3, 8));

// LP 0 holds its first event back until the last LP, on another worker, has run ahead and sent on what it drew.
// The straggler then changes how many values that LP draws, and so what it sends and to whom.
TEST_P(ForcedRollback, UndoesStateRandomDrawsAndSends) {
  Gate gate;
  static constexpr Event straggler = -1;
  static constexpr Event tick = -2;
  const Scripted model{[](State&, Ctx& ctx) {
                         if (ctx.self() == 0) ctx.send(0, 1, straggler);
                         if (ctx.self() == ctx.lp_count() - 1) ctx.send(ctx.self(), 2, tick);
                       },
                       [&](State& state, Event event, Ctx& ctx) {
                         if (event == straggler && ctx.self() == 0) {
                           gate.wait();
                           return ctx.send(ctx.lp_count() - 1, 0.5, straggler);
                         }
                         for (auto draws = state.count % 5; draws >= 0; --draws) state.digest ^= ctx.random()();
                         ctx.emit(static_cast<Event>(state.digest));
                         if (event != tick) return;
                         const LpId to = ctx.random().below(ctx.lp_count());
                         ctx.send(to, 0.25, static_cast<Event>(state.digest >> 1));
                         if (ctx.now() < 40) ctx.send(ctx.self(), 1, tick);
                         if (ctx.now() == 20) gate.open();
                       }};
  Config config = on_threads(GetParam());
  config.lps = 16;
  const Result result = expect_sequential_outcome(model, config);
  EXPECT_GE(result.rollbacks, 1U);
  EXPECT_GE(result.rolled_back_events, 19U);
  EXPECT_GE(result.anti_messages, 38U);
}

TEST(AntiMessage, CancelsTheRightOneOfTwoMessagesWithOneStamp) {
  Gate gate;
  const Scripted model{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1 + 2 * ctx.self(), 0); },
                       [&](State& state, Event event, Ctx& ctx) {
                         if (ctx.now() == 1) {
                           gate.wait();
                           ctx.send(1, 1, 0);
                         } else if (ctx.now() == 3) {
                           // The count is 1 before the straggler, and 2 after it.
                           ctx.send(0, 1000, state.count);
                           gate.open();
                         } else if (ctx.self() == 0) {
                           ctx.emit(event);
                         }
                       }};
  Config config = on_threads(2);
  config.lps = 2;
  EXPECT_THAT(recorded_values(model, config), testing::ElementsAre(2));
}

}  // namespace
}  // namespace weft::test
