// A base for agents that are written as one loop over the rounds, like the pseudocode in a paper. The loop is a
// coroutine. It awaits `next_turn()` where the paper waits. It also awaits each shared access, so that a
// virtual machine can switch to another worker at any of them.
#pragma once

#include <coroutine>
#include <utility>

#include "algorithm.hpp"

namespace weft::detail {

class LoopingAgent : public GvtAgent {
 public:
  LoopingAgent(const LoopingAgent&) = delete;
  LoopingAgent& operator=(const LoopingAgent&) = delete;
  ~LoopingAgent() override {
    if (loop_) loop_.destroy();
  }

  void turn(const Turn& turn) final {
    turn_ = turn;
    if (!loop_) loop_ = rounds().handle;
    loop_.resume();
  }

 protected:
  using GvtAgent::GvtAgent;

  struct Rounds {
    // NOLINTBEGIN(readability-*): the language names these, and calls them on an object.
    struct promise_type {
      Rounds get_return_object() { return {std::coroutine_handle<promise_type>::from_promise(*this)}; }
      std::suspend_always initial_suspend() { return {}; }
      std::suspend_always final_suspend() noexcept { return {}; }
      void return_void() {}
      void unhandled_exception() { throw; }
    };
    // NOLINTEND(readability-*)

    std::coroutine_handle<> handle;
  };

  /// Never returns.
  virtual Rounds rounds() = 0;
  /// Suspends the loop, so that the worker can handle events.
  static std::suspend_always next_turn() { return {}; }
  [[nodiscard]] const Turn& this_turn() const { return turn_; }

 private:
  Turn turn_;
  std::coroutine_handle<> loop_;
};

}  // namespace weft::detail
