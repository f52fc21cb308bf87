#include "../../sched/partition/lp_array.hpp"

#include <gtest/gtest.h>

#include "../../sched/partition/lp.hpp"

namespace weft::detail {
namespace {

using TwoLineLp = Lp<std::array<char, 80>, int>;
static_assert(sizeof(TwoLineLp) == 2 * cache_line);

TEST(LpArray, LeavesGapsAsFarAsItsBudgetAllows) {
  const auto lines_apart = [](LpId count, std::size_t gap_bytes) {
    return LpArray<TwoLineLp>(count, gap_bytes).span().stride / cache_line;
  };
  EXPECT_EQ(lines_apart(100, 0), 2U);
  EXPECT_EQ(lines_apart(100, 1 << 20), 9U);
  EXPECT_EQ(lines_apart(4096, 1 << 20), 5U) << "an even number would use only half of the cache";
  EXPECT_EQ(lines_apart(20'000, 1 << 20), 2U);
}

TEST(LpArray, AlignsLpsAcrossGaps) {
  struct alignas(256) Wide {
    LpId id;
  };
  LpArray<Lp<Wide, int>> lps(50, 1 << 20);
  for (LpId id = 0; id < 50; ++id) lps.construct(id, 0).state.id = id;
  for (LpId id = 0; id < 50; ++id) {
    EXPECT_EQ(lps[id].state.id, id);
    EXPECT_EQ(reinterpret_cast<std::uintptr_t>(&lps[id].state) % alignof(Wide), 0U);
  }
}

}  // namespace
}  // namespace weft::detail
