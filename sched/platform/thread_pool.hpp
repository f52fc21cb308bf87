// Threads that last as long as a simulation, and sleep between its runs.
#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "../../gvt/stamp.hpp"

namespace weft::detail {

class ThreadPool {
 public:
  using Job = std::function<void(unsigned thread)>;

  ThreadPool() = default;
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  /// Makes those that are missing.
  void reserve(unsigned threads);
  /// Sets `threads` threads to work on `job`, which must live until they are done. If `has_cores`, they and the
  /// caller can all run at once, and so spin for a moment before they sleep: the next job often follows at
  /// once.
  void start(unsigned threads, const Job& job, bool has_cores);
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
  // Both change under the lock, and are read without it only to end a spin.
  std::atomic<std::uint64_t> jobs_ = 0;
  std::atomic<unsigned> busy_ = 0;
  unsigned wanted_ = 0;
  bool spins_ = false;
  bool closing_ = false;
  std::exception_ptr failure_;
  std::vector<std::jthread> threads_;  // Last, so that they are joined first.
};

}  // namespace weft::detail
