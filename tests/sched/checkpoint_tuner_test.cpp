// The price of speculation for one LP, on given times.
#include "../../sched/partition/checkpoint_tuner.hpp"

#include <gtest/gtest.h>

namespace weft::detail {
namespace {

// An LP whose events take 100 ns.
struct PricedLp {
  Nanoseconds copy;
  CheckpointTuner tuner{40};
  Price price{};

  void handle(int events) {
    for (int event = 0; event < events; ++event) tuner.note_event(price);
    tuner.note_copy(price, copy);
  }
  void roll_back_every(int events, int times) {
    for (int time = 0; time < times; ++time) {
      handle(events);
      tuner.note_rollback(price, copy, 1000, 10);
    }
  }
};

TEST(CheckpointTuner, CopiesDearerStatesLessOftenWithoutACap) {
  std::uint64_t last = 0;
  for (const Nanoseconds copy : {300, 10'000, 1'000'000}) {
    PricedLp lp{copy};
    lp.handle(1'000'000);
    EXPECT_GT(lp.price.interval, 10 * last);
    EXPECT_LT(copy / lp.price.interval, 10U) << "ns for each event";
    last = lp.price.interval;
  }
}

TEST(CheckpointTuner, CopiesMoreOftenWhenRollbacksAreMany) {
  PricedLp calm{1000};
  calm.handle(10'000);
  PricedLp shaken{1000};
  shaken.roll_back_every(20, 500);
  EXPECT_LT(4 * shaken.price.interval, calm.price.interval);
  EXPECT_EQ(shaken.price.caution, Caution::none) << "it is not dear enough to wait";
}

TEST(CheckpointTuner, LetsADearLpRunAheadWhileItIsSeldomRolledBack) {
  PricedLp lp{100'000};
  lp.roll_back_every(5000, 20);
  EXPECT_EQ(lp.price.caution, Caution::none);
}

TEST(CheckpointTuner, MakesADearLpWaitForItsPeersThenForGvtAndForLongerAfterEachRelapse) {
  PricedLp lp{100'000};
  lp.roll_back_every(5, 4);
  EXPECT_EQ(lp.price.caution, Caution::behind_peers);
  const std::uint64_t first_term = lp.price.last_term;
  lp.handle(static_cast<int>(first_term));
  EXPECT_EQ(lp.price.caution, Caution::none);
  lp.roll_back_every(5, 1);
  EXPECT_EQ(lp.price.caution, Caution::behind_peers);
  EXPECT_GE(lp.price.last_term, 4 * first_term);
  lp.roll_back_every(5, 3);
  EXPECT_EQ(lp.price.caution, Caution::at_gvt);
}

TEST(CheckpointTuner, DoesNotMakeAnLpWaitForSlowCopiesWhileRestoringIsQuick) {
  PricedLp lp{20'000};
  for (int time = 0; time < 100; ++time) {
    lp.handle(2);
    lp.tuner.note_rollback(lp.price, 200, 1000, 10);
  }
  EXPECT_EQ(lp.price.caution, Caution::none);
}

TEST(Saving, GivesUpCopyingForEveryEventAfterTwoSlowCopiesOrAVerySlowOne) {
  Saving saving;
  EXPECT_TRUE(saving.stays_quick(50));
  EXPECT_TRUE(saving.stays_quick(2000));
  EXPECT_TRUE(saving.stays_quick(50));
  EXPECT_TRUE(saving.stays_quick(2000));
  EXPECT_FALSE(saving.stays_quick(2000));
  EXPECT_FALSE(Saving().stays_quick(100'000));
}

TEST(CheckpointTuner, AsksForACopyLongBeforeSlowHandlersWouldTakeLongToRepeat) {
  const Price price{.copy_cost = 2000};
  EXPECT_TRUE(CheckpointTuner::would_coast_too_long(price, 1, 5'000'000));
  EXPECT_FALSE(CheckpointTuner::would_coast_too_long(price, 10, 4000));
}

}  // namespace
}  // namespace weft::detail
