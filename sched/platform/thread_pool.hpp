// Threads that last as long as a simulation, and sleep between its runs. Each has as much stack as the caller,
// works in the caller's floating-point mode, and blocks all asynchronous signals.
#pragma once

#include <pthread.h>

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <functional>
#include <list>
#include <mutex>

#include "../../base/floating_point_mode.hpp"
#include "../../gvt/stamp.hpp"

namespace weft::detail {

class ThreadPool {
 public:
  using Job = std::function<void(unsigned thread)>;

  explicit ThreadPool(unsigned most_threads) : most_threads_(most_threads) {}
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool() { stop_threads(); }

  /// Discards the threads if this is a forked child, where they do not exist, or if the current caller has a
  /// larger stack than they do. Returns whether it did.
  bool stop_threads_if_unfit();
  /// Starts threads until there are that many. If the system refuses one, it throws a `std::system_error` whose
  /// message suggests remedies.
  void reserve(unsigned threads);
  [[nodiscard]] unsigned size() const { return static_cast<unsigned>(threads_.size()); }

  /// The next job often follows at once, and waking an idle core takes tens of microseconds. So a thread that
  /// is done polls briefly before it sleeps, if there are enough cores for that.
  enum class Cores : std::uint8_t {
    too_few,
    for_threads,  ///< The caller has no core of its own, so the threads yield while they poll.
    for_all,      ///< The threads and the caller can all run at once.
  };

  /// Starts `job` on that many threads. It must stay alive until they are done.
  void start(unsigned threads, const Job& job, Cores cores);
  /// Waits for up to `timeout`, and returns whether all the threads are done.
  bool wait_for(Nanoseconds timeout);
  /// Waits until all the threads are done, and returns the first exception that any of them threw.
  std::exception_ptr wait();

 private:
  struct Thread {
    ThreadPool& pool;
    unsigned number;
    std::uint64_t last_job;
    pthread_t handle{};
  };

  void stop_threads();
  void serve(unsigned thread, std::uint64_t last_job);

  unsigned most_threads_;
  std::list<Thread> threads_;
  // The values when the first thread was started.
  unsigned forks_ = 0;
  std::size_t callers_stack_ = 0;
  std::size_t stack_ = 0;

  std::mutex mutex_;
  std::condition_variable started_;
  std::condition_variable done_;
  const Job* job_ = nullptr;
  FloatingPointMode callers_mode_ = FloatingPointMode::of_this_thread();
  // Both are written under the lock. They are read without it only to end a spin.
  std::atomic<std::uint64_t> jobs_ = 0;
  std::atomic<unsigned> busy_ = 0;
  unsigned wanted_ = 0;
  Cores cores_ = Cores::too_few;
  bool closing_ = false;
  std::exception_ptr failure_;
  std::atomic<int> callers_cpu_ = -1;  // The CPU on which the caller last called `wait_for`.
};

}  // namespace weft::detail
