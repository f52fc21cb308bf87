// Runs an experiment, a study or an explanation on a thread of its own, while the calling thread runs Python's
// signal handlers and callbacks.
//
// Their hooks are called from any thread, and under locks. Python's signal handlers run only on the main
// thread, and its callbacks may raise. So the hooks only leave messages, which the calling thread collects.
#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include "interpreter.hpp"

namespace weft::detail {

class Supervisor {
 public:
  Supervisor(const Interpreter& interpreter, const ProgressListener& listener)
      : interpreter_(interpreter), listener_(listener) {}

  /// Returns when `work` has finished. If Python raises an exception meanwhile, `is_interrupted` becomes true,
  /// `interrupt` is called, and the exception is thrown at the end. Otherwise this throws what `work` threw.
  void run(const std::function<void()>& work, const std::function<void()>& interrupt = [] {});

  // `work` may call these from any thread.
  void post_note(std::string text);
  void post_progress(Fields progress);
  [[nodiscard]] bool is_interrupted() const { return is_interrupted_; }

 private:
  void do_work();
  bool wait_briefly();
  void poll_python();

  const Interpreter& interpreter_;
  const ProgressListener& listener_;
  const std::function<void()>* work_ = nullptr;
  std::exception_ptr failure_;
  std::atomic<bool> is_interrupted_{false};

  std::mutex mutex_;  // Guards all that follows.
  std::condition_variable finished_;
  bool is_finished_ = false;
  std::vector<std::string> notes_;
  Fields progress_;  // The latest report, or nothing if it has been passed on.
};

}  // namespace weft::detail
