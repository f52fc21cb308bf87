#include "thread_pool.hpp"

#include <chrono>
#include <memory>
#include <string>
#include <system_error>
#include <utility>

#include "../../affinity/stack.hpp"
#include "../../base/blocked_signals.hpp"
#include "../../base/forks.hpp"
#include "../../base/spin_pause.hpp"
#include "../../base/text.hpp"
#include "../transport/port.hpp"

namespace weft::detail {
namespace {

// Spins for at most about the time that it takes to sleep and be woken.
template <class Condition>
void spin_until(Condition condition) {
  for (const Nanoseconds end = wall_clock() + 100'000; !condition() && wall_clock() < end;) spin_pause();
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

void ThreadPool::start(unsigned threads, const Job& job, bool has_cores) {
  {
    const std::scoped_lock lock(mutex_);
    job_ = &job;
    callers_mode_ = FloatingPointMode::of_this_thread();
    ++jobs_;
    wanted_ = busy_ = threads;
    spins_ = has_cores;
  }
  started_.notify_all();
}

bool ThreadPool::wait_for(Nanoseconds timeout) {
  std::unique_lock lock(mutex_);
  return done_.wait_for(lock, std::chrono::nanoseconds(timeout), [&] { return busy_ == 0; });
}

std::exception_ptr ThreadPool::wait() {
  if (spins_) spin_until([&] { return busy_ == 0; });
  std::unique_lock lock(mutex_);
  done_.wait(lock, [&] { return busy_ == 0; });
  return std::exchange(failure_, nullptr);
}

void ThreadPool::serve(unsigned thread, std::uint64_t last_job) {
  std::unique_lock lock(mutex_);
  while (true) {
    started_.wait(lock, [&] { return closing_ || (jobs_ != last_job && thread < wanted_); });
    if (closing_) return;
    last_job = jobs_;
    callers_mode_.apply();
    lock.unlock();
    std::exception_ptr failure;
    try {
      (*job_)(thread);
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    if (!failure_) failure_ = std::move(failure);
    if (--busy_ == 0) done_.notify_one();
    if (!spins_) continue;
    lock.unlock();
    spin_until([&] { return jobs_ != last_job; });
    lock.lock();
  }
}

}  // namespace weft::detail
