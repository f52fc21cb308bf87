// Runs part of a test in a child process, where it may change what cannot be changed back.
#pragma once

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>

#include "../../base/race_annotations.hpp"

namespace weft::test {

/// ThreadSanitizer ends a child that starts a thread, if its parent had any.
#ifdef WEFT_THREAD_SANITIZER
inline constexpr bool can_fork = false;
#else
inline constexpr bool can_fork = true;
#endif

/// Expects `work` to return, without a failed expectation of its own.
void in_child(const auto& work) {
  static_cast<void>(std::fflush(nullptr));
  const pid_t child = fork();
  ASSERT_GE(child, 0);
  if (child == 0) {
    alarm(50);
    EXPECT_NO_THROW(work());
    static_cast<void>(std::fflush(nullptr));
    _exit(testing::Test::HasFailure() ? 1 : 0);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0) << "the child failed, or was killed";
}

}  // namespace weft::test
