#include "../../sched/partition/owners.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace weft::detail {
namespace {

TEST(Owners, BlocksAreConsecutiveAndAsEqualAsCanBe) {
  for (const LpId lps : {1, 2, 7, 64, 1000, 39'690}) {
    for (const WorkerId workers : {1, 2, 3, 8, 64}) {
      const Owners owners(lps, workers);
      LpId next = 0;
      for (WorkerId worker = 0; worker < workers; ++worker) {
        const LpId first = next;
        owners.for_each_lp(worker, [&](LpId lp) { ASSERT_TRUE(lp == next++ && owners.of(lp) == worker); });
        EXPECT_GE(next - first, lps / workers);
        EXPECT_LE(next - first, (lps + workers - 1) / workers);
      }
      EXPECT_EQ(next, lps);
    }
  }
}

TEST(Owners, TheLastLpOfTheLargestModelBelongsToTheLastWorker) {
  constexpr LpId lps = ~LpId{0};
  for (const WorkerId workers : {1U, 3U, Owners::most_workers})
    EXPECT_EQ(Owners(lps, workers).of(lps - 1), workers - 1);
}

}  // namespace
}  // namespace weft::detail
