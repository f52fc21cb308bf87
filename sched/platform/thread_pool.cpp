#include "weft/sched/platform/thread_pool.hpp"

#include <chrono>
#include <utility>

namespace weft::detail {

ThreadPool::~ThreadPool() {
  const std::scoped_lock lock(mutex_);
  closing_ = true;
  started_.notify_all();
}

void ThreadPool::start(unsigned threads, const Job& job) {
  while (threads_.size() < threads) {
    threads_.emplace_back(
        [this, thread = static_cast<unsigned>(threads_.size()), last = jobs_] { serve(thread, last); });
  }
  {
    const std::scoped_lock lock(mutex_);
    job_ = &job;
    ++jobs_;
    wanted_ = busy_ = threads;
  }
  started_.notify_all();
}

bool ThreadPool::wait_for(Nanoseconds timeout) {
  std::unique_lock lock(mutex_);
  return done_.wait_for(lock, std::chrono::nanoseconds(timeout), [&] { return busy_ == 0; });
}

std::exception_ptr ThreadPool::wait() {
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
  }
}

}  // namespace weft::detail
