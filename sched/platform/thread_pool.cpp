#include "thread_pool.hpp"

#include <sched.h>

#include <chrono>
#include <memory>
#include <string>
#include <system_error>
#include <thread>
#include <utility>

#include "../../affinity/stack.hpp"
#include "../../base/blocked_signals.hpp"
#include "../../base/forks.hpp"
#include "../../base/spin_pause.hpp"
#include "../../base/text.hpp"
#include "../transport/port.hpp"

namespace weft::detail {
namespace {

// Polls for at most about the time that it takes to sleep and be woken. Returns whether the condition came
// true.
bool poll_until(const auto& condition, ThreadPool::Cores cores) {
  if (cores == ThreadPool::Cores::too_few) return false;
  for (const Nanoseconds end = wall_clock() + 100'000; !condition();) {
    if (wall_clock() >= end) return false;
    cores == ThreadPool::Cores::for_all ? spin_pause() : std::this_thread::yield();
  }
  return true;
}

// The threads start and finish a job at the same moment, and `lock` would put all but one of them to sleep.
void poll_for_lock(std::unique_lock<std::mutex>& lock, ThreadPool::Cores cores) {
  if (!poll_until([&] { return lock.try_lock(); }, cores)) lock.lock();
}

[[noreturn]] void refuse_thread(int cause, unsigned started, unsigned wanted, std::size_t stack) {
  throw std::system_error(cause, std::generic_category(),
                          "the system started only " + std::to_string(started) + " of " +
                              std::to_string(wanted) + " threads, with stacks of " +
                              bytes_text(static_cast<double>(stack)) +
                              "; use fewer (--threads), raise the limits on processes (ulimit -u, a cgroup's "
                              "pids.max) and address space (ulimit -v), or lower that on stacks (ulimit -s)");
}

}  // namespace

bool ThreadPool::stop_threads_if_unfit() {
  if (threads_.empty() || (forks_ == forks_so_far() && callers_stack() <= callers_stack_)) return false;
  stop_threads();
  return true;
}

void ThreadPool::stop_threads() {
  if (threads_.empty()) return;
  if (forks_ == forks_so_far()) {
    {
      const std::scoped_lock lock(mutex_);
      closing_ = true;
    }
    started_.notify_all();
    for (const Thread& thread : threads_) pthread_join(thread.handle, nullptr);
    // After a fork, threads of the parent may hold these or wait on them, so they can be neither used nor
    // destroyed.
  } else {
    std::construct_at(&mutex_);
    std::construct_at(&started_);
    std::construct_at(&done_);
  }
  threads_.clear();
  closing_ = false;
}

void ThreadPool::reserve(unsigned threads) {
  if (size() >= threads) return;
  if (threads_.empty()) {
    forks_ = forks_so_far();
    callers_stack_ = callers_stack();
    stack_ = stack_for_each(most_threads_);
  }
  const auto begin = [](void* argument) -> void* {
    const Thread& thread = *static_cast<Thread*>(argument);
    thread.pool.serve(thread.number, thread.last_job);
    return nullptr;
  };
  const BlockedSignals inherited;
  while (size() < threads) {
    threads_.push_back({*this, size(), jobs_});
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack_);
    const int error = pthread_create(&threads_.back().handle, &attributes, begin, &threads_.back());
    pthread_attr_destroy(&attributes);
    if (error == 0) continue;
    threads_.pop_back();
    refuse_thread(error, size(), threads, stack_);
  }
}

void ThreadPool::start(unsigned threads, const Job& job, Cores cores) {
  {
    const std::scoped_lock lock(mutex_);
    job_ = &job;
    callers_mode_ = FloatingPointMode::of_this_thread();
    ++jobs_;
    wanted_ = busy_ = threads;
    cores_ = cores;
  }
  started_.notify_all();
}

bool ThreadPool::wait_for(Nanoseconds timeout) {
  callers_cpu_ = sched_getcpu();
  std::unique_lock lock(mutex_);
  return done_.wait_for(lock, std::chrono::nanoseconds(timeout), [&] { return busy_ == 0; });
}

std::exception_ptr ThreadPool::wait() {
  if (cores_ == Cores::for_all) poll_until([&] { return busy_ == 0; }, cores_);
  std::unique_lock lock(mutex_, std::defer_lock);
  poll_for_lock(lock, cores_);
  done_.wait(lock, [&] { return busy_ == 0; });
  return std::exchange(failure_, nullptr);
}

void ThreadPool::serve(unsigned thread, std::uint64_t last_job) {
  std::unique_lock lock(mutex_);
  while (true) {
    started_.wait(lock, [&] { return closing_ || (jobs_ != last_job && thread < wanted_); });
    if (closing_) return;
    last_job = jobs_;
    const Cores cores = cores_;
    callers_mode_.apply();
    lock.unlock();
    std::exception_ptr failure;
    try {
      (*job_)(thread);
    } catch (...) {
      failure = std::current_exception();
    }
    // Waking a thread on another core takes an interprocessor interrupt, which costs 25 us in some virtual
    // machines. So the thread on the caller's core lets the others finish first, and wakes the caller itself.
    if (cores == Cores::for_threads && sched_getcpu() == callers_cpu_)
      poll_until([&] { return busy_ == 1; }, cores);
    poll_for_lock(lock, cores);
    if (!failure_) failure_ = std::move(failure);
    const bool is_last = --busy_ == 0;
    lock.unlock();
    if (is_last) done_.notify_one();  // The caller may take this core at once, and then needs the mutex.
    poll_until([&] { return jobs_ != last_job; }, cores);
    poll_for_lock(lock, cores);
  }
}

}  // namespace weft::detail
