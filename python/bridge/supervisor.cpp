#include "supervisor.hpp"

#include <pthread.h>

#include <chrono>
#include <system_error>
#include <utility>

#include "../../affinity/stack.hpp"

namespace weft::detail {
namespace {

// The thread calls handlers, so it needs the caller's stack size, which a `std::thread` cannot be given.
pthread_t start_with_large_stack(void* (*body)(void*), void* argument) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_for_each(1));
  pthread_t thread{};
  const int error = pthread_create(&thread, &attributes, body, argument);
  pthread_attr_destroy(&attributes);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start a thread");
  return thread;
}

}  // namespace

void Supervisor::run(const std::function<void()>& work, const std::function<void()>& interrupt) {
  work_ = &work;
  const auto body = [](void* self) -> void* {
    static_cast<Supervisor*>(self)->do_work();
    return nullptr;
  };
  const pthread_t thread = start_with_large_stack(body, this);
  std::exception_ptr raised;
  for (bool is_finished = false; !is_finished;) {
    interpreter_.without_gil([&] { is_finished = wait_briefly(); });
    if (raised) continue;
    try {
      poll_python();
    } catch (...) {
      raised = std::current_exception();
      is_interrupted_ = true;
      interrupt();
    }
  }
  pthread_join(thread, nullptr);
  if (raised) std::rethrow_exception(raised);
  if (failure_) std::rethrow_exception(failure_);
}

void Supervisor::do_work() {
  try {
    (*work_)();
  } catch (...) {
    failure_ = std::current_exception();
  }
  const std::scoped_lock lock(mutex_);
  is_finished_ = true;
  finished_.notify_one();
}

// Returns whether the work is finished.
bool Supervisor::wait_briefly() {
  constexpr std::chrono::milliseconds pause(25);  // A small part of the half second that Ctrl-C may take.
  std::unique_lock lock(mutex_);
  return finished_.wait_for(lock, pause, [this] { return is_finished_; });
}

void Supervisor::poll_python() {
  std::unique_lock lock(mutex_);
  const std::vector<std::string> notes = std::exchange(notes_, {});
  const Fields progress = std::exchange(progress_, {});
  lock.unlock();
  interpreter_.check_signals();
  for (const std::string& text : notes) interpreter_.note(text);
  if (listener_ && !progress.empty()) listener_(progress);
}

void Supervisor::post_note(std::string text) {
  const std::scoped_lock lock(mutex_);
  notes_.push_back(std::move(text));
}

void Supervisor::post_progress(Fields progress) {
  const std::scoped_lock lock(mutex_);
  progress_ = std::move(progress);
}

}  // namespace weft::detail
