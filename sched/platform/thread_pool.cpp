#include "thread_pool.hpp"

#include <chrono>
#include <utility>

#include "../transport/port.hpp"

namespace weft::detail {
namespace {

// For about as long as it takes to sleep and be woken.
template <class Condition>
void spin_until(Condition condition) {
  for (const Nanoseconds end = wall_clock() + 100'000; !condition() && wall_clock() < end;) {
  }
}

}  // namespace

ThreadPool::~ThreadPool() {
  const std::scoped_lock lock(mutex_);
  closing_ = true;
  started_.notify_all();
}

void ThreadPool::reserve(unsigned threads) {
  while (threads_.size() < threads) {
    threads_.emplace_back(
        [this, thread = static_cast<unsigned>(threads_.size()), last = jobs_.load()] { serve(thread, last); });
  }
}

void ThreadPool::start(unsigned threads, const Job& job, bool has_cores) {
  reserve(threads);
  {
    const std::scoped_lock lock(mutex_);
    job_ = &job;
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
