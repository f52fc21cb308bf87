// What a profile says about where rollbacks came from.
#include <gmock/gmock.h>

#include <numeric>

#include "../../sched/rollback_tally.hpp"
#include "../support/gate.hpp"
#include "../support/modes.hpp"
#include "../support/scripted.hpp"

namespace weft::test {
namespace {

// LP 0 sends a straggler to LP 2 after that has handled six events, and LP 3 the three that LP 2 has sent it.
TEST(RollbackSources, TellAStragglerFromTheAntiMessagesThatFollowIt) {
  Gate gate;
  const Scripted model{[](State&, Ctx& ctx) {
                         if (ctx.self() == 0) ctx.send(0, 1, 0);
                         for (int time = 2; ctx.self() == 2 && time < 8; ++time) ctx.send(2, time, time % 2);
                       },
                       [&](State& state, Event event, Ctx& ctx) {
                         if (ctx.self() == 0) {
                           gate.wait();
                           ctx.send(2, 0.5, 0);
                         }
                         if (ctx.self() == 2 && event == 1) ctx.send(3, 0.5, 0);
                         if (ctx.self() == 3 && state.count == 3) gate.open();
                       }};
  Config config = on_threads(2);
  config.lps = 4;
  config.profile = true;
  const RollbackSources sources = Sim(model, config).run().rollback_sources.value();
  EXPECT_EQ(sources.primary.rollbacks, 1U);
  EXPECT_EQ(sources.primary.longest, 6U);
  EXPECT_EQ(sources.primary.lengths[3], 1U);
  EXPECT_EQ(sources.secondary.rollbacks, 1U);
  EXPECT_EQ(sources.secondary.events, 3U);
  EXPECT_THAT(sources.pairs,
              testing::ElementsAre(testing::FieldsAre(0, 2, 1, 0, 6), testing::FieldsAre(2, 3, 0, 1, 3)));
}

TEST(RollbackSources, AddUpToTheCountersAndAreMeasuredOnlyInAProfile) {
  Config config = erratic(on_threads(4));
  config.lps = 16;
  EXPECT_FALSE(Sim(hopping(4), config).run_until(5).rollback_sources);
  config.profile = true;
  Sim sim(hopping(4), config);
  sim.run_until(10);
  const Result result = sim.run_until(40);
  const auto& [primary, secondary, forced, pairs] = result.rollback_sources.value();
  EXPECT_GT(secondary.rollbacks, 0U);
  EXPECT_EQ(primary.rollbacks + secondary.rollbacks + forced.rollbacks, result.rollbacks);
  EXPECT_EQ(primary.events + secondary.events + forced.events, result.rolled_back_events);
  EXPECT_EQ(std::reduce(primary.lengths.begin(), primary.lengths.end()), primary.rollbacks);
  EXPECT_EQ(pairs.size(), 10U);
}

TEST(RollbackSources, KeepAFrequentPairAmongManyRareOnes) {
  detail::RollbackTally tally;
  for (LpId lp = 0; lp < 30'000; ++lp) {
    tally.note_rollback(detail::RollbackCause::straggler, lp, lp + 1, 1);
    if (lp % 100 == 0) tally.note_rollback(detail::RollbackCause::anti_message, 9, 5, 2);
  }
  EXPECT_THAT(tally.sources().pairs.at(0), testing::FieldsAre(9, 5, 0, 300, 600));
}

}  // namespace
}  // namespace weft::test
