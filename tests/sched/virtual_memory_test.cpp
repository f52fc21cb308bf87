#include "../../sched/platform/virtual_memory.hpp"

#include <gtest/gtest.h>

namespace weft::detail {
namespace {

TEST(VirtualMemory, MakesWritersOfALineTakeTurnsAndLetsItsReadersOverlap) {
  VirtualMemory memory{100};
  std::vector<VirtualCache> caches(4, VirtualCache(memory));
  const int shared = 0;
  const auto done_at = [&](std::size_t worker, Touch touch, double time) {
    return caches[worker].misses(&shared, touch) ? caches[worker].fetch(&shared, touch, time) : time;
  };
  EXPECT_EQ(done_at(0, Touch::write, 0), 0);
  EXPECT_EQ(done_at(0, Touch::write, 0), 0);
  for (std::size_t worker = 1; worker < 4; ++worker)
    EXPECT_EQ(done_at(worker, Touch::write, 0), 100.0 * worker);

  EXPECT_EQ(done_at(0, Touch::read, 1000), 1100);
  EXPECT_EQ(done_at(1, Touch::read, 1000), 1200);
  EXPECT_EQ(done_at(2, Touch::read, 1000), 1200);
  EXPECT_EQ(done_at(2, Touch::read, 2000), 2000);
  EXPECT_EQ(done_at(3, Touch::write, 3000), 3100) << "others have read it";
}

}  // namespace
}  // namespace weft::detail
