#include "../../affinity/run_delay.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "../../affinity/kernel_file.hpp"
#include "../../affinity/mask.hpp"
#include "../support/child.hpp"

namespace weft::detail {
namespace {

std::int64_t delay_in_the_kernels_file() {
  const std::string text = read_kernel_file("/proc/thread-self/schedstat");
  const auto fields = split_fields(text, ' ');
  return fields.size() > 1 ? std::stoll(std::string(fields[1])) : 0;
}

void expect_the_kernels_delay() {
  const std::int64_t before = delay_in_the_kernels_file();
  const std::int64_t delay = run_delay_of_this_thread();
  EXPECT_GE(delay, before);
  EXPECT_LE(delay, delay_in_the_kernels_file());
}

/// Takes turns with another thread on one CPU, so that each has to wait for the other.
void share_a_cpu() {
  const std::vector<int> mask = this_thread_mask();
  ASSERT_TRUE(set_this_thread_mask({mask.front()}));
  std::atomic<int> turn = 0;
  const auto take_turns = [&](int first) {
    for (int own = first; own < 20; own += 2, ++turn) {
      while (turn != own) std::this_thread::yield();
    }
  };
  std::thread other(take_turns, 1);
  take_turns(0);
  other.join();
  ASSERT_TRUE(set_this_thread_mask(mask));
}

TEST(ThreadMask, IsTheSameAfterAMoveEvenToACpuThatItLacks) {
  const std::vector<int> mask = this_thread_mask();
  for (const int cpu : {mask.front(), mask.back(), mask.back() + 1, -1}) {
    move_this_thread_to(cpu);
    EXPECT_EQ(this_thread_mask(), mask) << cpu;
  }
}

TEST(RunDelay, FollowsTheKernelsCountWhileThreadsShareACpu) {
  const std::int64_t before = run_delay_of_this_thread();
  share_a_cpu();
  expect_the_kernels_delay();
  if (delay_in_the_kernels_file() == 0) GTEST_SKIP() << "this kernel does not count run delays";
  EXPECT_GT(run_delay_of_this_thread(), before);
}

TEST(RunDelay, IsThatOfTheCallerInANewThreadAndInAForkedChild) {
  share_a_cpu();
  expect_the_kernels_delay();
  std::thread(expect_the_kernels_delay).join();
  test::in_child(expect_the_kernels_delay);
}

}  // namespace
}  // namespace weft::detail
