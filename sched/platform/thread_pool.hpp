// Threads that last as long as a simulation, and sleep between its runs.
#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "weft/gvt/stamp.hpp"

namespace weft::detail {

class ThreadPool {
 public:
  using Job = std::function<void(unsigned thread)>;

  ThreadPool() = default;
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  /// Sets `threads` threads to work on `job`, which must live until they are done. Makes those that are
  /// missing.
  void start(unsigned threads, const Job& job);
  /// Says whether all of them are done.
  bool wait_for(Nanoseconds timeout);
  /// Waits until they are, and returns the first exception that one of them threw.
  std::exception_ptr wait();

 private:
  void serve(unsigned thread, std::uint64_t last_job);

  std::mutex mutex_;
  std::condition_variable started_;
  std::condition_variable done_;
  const Job* job_ = nullptr;
  std::uint64_t jobs_ = 0;
  unsigned wanted_ = 0;
  unsigned busy_ = 0;
  bool closing_ = false;
  std::exception_ptr failure_;
  std::vector<std::jthread> threads_;  // Last, so that they are joined first.
};

}  // namespace weft::detail
