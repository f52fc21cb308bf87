#include "../../sched/clock_tree.hpp"

#include <gtest/gtest.h>

#include <thread>

#include <weft/api/random.hpp>

namespace weft::detail {
namespace {

TEST(ClockTree, GivesTheLeastOfTheOthersAsTimesRiseAndFall) {
  Random random(1);
  ClockTree tree;
  for (const WorkerId workers : {1, 2, 8, 9, 64, 65, 600}) {
    tree.reset(workers, 5);
    std::vector<Time> times(workers, 5);
    for (int change = 0; change < 2000; ++change) {
      const WorkerId changed = random.below(workers);
      tree.publish(changed, times[changed] = random.bernoulli(0.1) ? never : random.uniform(0, 10), {});
      const WorkerId asking = random.below(workers);
      std::vector<Time> others = times;
      others[asking] = never;
      ASSERT_EQ(tree.slowest_but(asking, {}), std::ranges::min(others)) << workers;
    }
  }
}

TEST(ClockTree, IsUpToDateAfterWorkersHavePublishedAtOnce) {
  constexpr WorkerId writers = 8;
  constexpr int last = 2000;
  ClockTree tree;
  for (int round = 0; round < 10; ++round) {
    tree.reset(writers + 1, 0);
    std::vector<std::jthread> threads(writers);
    for (WorkerId worker = 0; worker < writers; ++worker) {
      threads[worker] = std::jthread([&, worker] {
        for (int time = 1; time <= last; ++time) tree.publish(worker, time, {});
      });
    }
    threads.clear();
    ASSERT_EQ(tree.slowest_but(writers, {}), last);
  }
}

}  // namespace
}  // namespace weft::detail
