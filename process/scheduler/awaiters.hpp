// What all waits have in common, and the waits that need no facility: `hold`, `join` and `first_of`.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <coroutine>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>

#include "scheduler.hpp"

namespace weft {

struct WaitOptions {
  /// A wait with a lower priority number comes first in the queue.
  detail::AnyNumber priority = detail::default_of(0);
  /// The longest time to wait. With 0, it does not wait at all.
  detail::AnyNumber patience = detail::default_of(detail::no_limit);
};

namespace detail::processes {

inline Time checked_patience(Time patience) {
  if (!(patience >= 0)) reject_number("a patience must be 0 or more", patience);
  return patience;
}

/// `Derived` has these functions, through which `FirstOf` also combines it with others:
///
/// - `bool try_now()` satisfies the request if that takes no waiting.
/// - `Wait* enqueue()` queues the request otherwise. It returns null if there is only a time limit.
/// - `result(bool has_reached_limit)` returns a value that is true only if the request was satisfied.
template <class Derived>
class Awaiter {
 public:
  [[gnu::always_inline]] bool await_ready() {
    scheduler().clear_outcome();
    return self().try_now();
  }

  template <std::derived_from<Promise> ProcessPromise>
  [[gnu::always_inline]] bool await_suspend(std::coroutine_handle<ProcessPromise> /*process*/) {
    return scheduler().block(self().enqueue(), limit_, self().is_balking());
  }

  auto await_resume() { return self().result(scheduler().outcome() == WaitOutcome::timed_out); }

  [[nodiscard]] Time limit() const { return limit_; }
  /// Whether it gives up at once if it cannot be satisfied.
  [[nodiscard]] bool is_balking() const { return limit_ == 0; }

 protected:
  // Each `co_await` has its own awaiter in the frame, so awaiters are kept small.
  static Scheduler& scheduler() { return *Scheduler::current(); }

 private:
  friend Derived;

  explicit Awaiter(Time limit) : limit_(limit) {}
  Derived& self() { return static_cast<Derived&>(*this); }

  Time limit_;
};

class [[nodiscard("this waits only if you co_await it")]] Hold : public Awaiter<Hold> {
 public:
  explicit Hold(Time delay) : Awaiter(delay) {
    if (!(delay >= 0)) reject_number("hold: the delay must be 0 or more", delay);
  }

  static bool try_now() { return false; }
  static Wait* enqueue() { return nullptr; }
  static bool is_balking() { return false; }
  static bool result(bool has_reached_limit) { return has_reached_limit; }
};

class [[nodiscard("this waits only if you co_await it")]] Join : public Awaiter<Join> {
 public:
  Join(ProcessId awaited, const WaitOptions& options)
      : Awaiter(checked_patience(options.patience)), awaited_(awaited) {}

  bool try_now() {
    const ProcessRecord* const awaited = scheduler().find(awaited_);
    if (awaited == scheduler().running()) throw std::invalid_argument("join: a process cannot wait for itself");
    wait_.state = awaited == nullptr ? Wait::State::satisfied : Wait::State::idle;
    return awaited == nullptr;
  }
  Wait* enqueue() {
    scheduler().enqueue_join(wait_, *scheduler().find(awaited_));
    return &wait_;
  }
  [[nodiscard]] bool result(bool /*has_reached_limit*/) const { return wait_.is_satisfied(); }

 private:
  ProcessId awaited_;
  JoinWait wait_;
};

template <class Candidate>
concept SingleAwaiter =
    std::derived_from<Candidate, Awaiter<Candidate>> && !std::is_base_of_v<Waitable, Candidate>;

template <SingleAwaiter... Parts>
class [[nodiscard("this waits only if you co_await it")]] FirstOf final : public Awaiter<FirstOf<Parts...>>,
                                                                          private Waitable {
 public:
  explicit FirstOf(Parts... parts)
      : Awaiter<FirstOf>(std::min({parts.limit()...})), parts_(std::move(parts)...) {}

  bool try_now() {
    return std::apply([](Parts&... part) { return (part.try_now() || ...); }, parts_);
  }

  Wait* enqueue() {
    this->scheduler().enqueue(wait_, *this);
    try {
      std::size_t index = 0;
      std::apply([&](Parts&... part) { ((waits_[index++] = part.enqueue()), ...); }, parts_);
    } catch (...) {
      wait_.withdraw();
      throw;
    }
    return &wait_;
  }

  [[nodiscard]] bool is_balking() const {
    return std::apply([](const Parts&... part) { return (part.is_balking() || ...); }, parts_);
  }

  // The time limit is that of the first part that has it.
  auto result(bool has_reached_limit) {
    const auto result_of = [&](auto& part) {
      return part.result(part.limit() == this->limit() && std::exchange(has_reached_limit, false));
    };
    using Results = std::tuple<decltype(std::declval<Parts&>().result(false))...>;
    return std::apply([&](Parts&... part) { return Results{result_of(part)...}; }, parts_);
  }

 private:
  void withdraw(Wait& /*wait*/) override {
    for (Wait* wait : waits_) {
      if (wait != nullptr) wait->withdraw();
    }
  }

  [[nodiscard]] std::string describe(const Wait& /*wait*/) const override {
    std::string text;
    for (const Wait* wait : waits_) {
      if (!text.empty()) text += ", or for ";
      text += wait != nullptr ? wait->target->describe(*wait) : "the end of a hold";
    }
    return text;
  }

  std::tuple<Parts...> parts_;
  std::array<Wait*, sizeof...(Parts)> waits_{};
  Wait wait_;
};

}  // namespace detail::processes
}  // namespace weft
