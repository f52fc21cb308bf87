// The return types of a model's coroutines.
#pragma once

#include <concepts>
#include <coroutine>
#include <optional>
#include <stdexcept>
#include <type_traits>
#include <utility>

#include "scheduler.hpp"

namespace weft {
namespace detail::processes {

class EnvironmentBase;

// The value goes straight to the caller's frame, so that the alignment of a promise does not depend on it.
template <class Value>
struct PromiseOf : Promise {
  void return_value(Value value) { result->emplace(std::move(value)); }

  std::optional<Value>* result = nullptr;
};

template <>
struct PromiseOf<void> : Promise {
  static void return_void() {}
};

template <class Value>
class CallAwaiter {
 public:
  explicit CallAwaiter(Coroutine callee) : call_{std::move(callee)} {
    if (call_.callee.empty())
      throw std::invalid_argument("co_await: this Process has already been spawned or awaited");
  }

  static bool await_ready() { return false; }

  template <std::derived_from<Promise> CallerPromise>
  void await_suspend(std::coroutine_handle<CallerPromise> /*caller*/) {
    if constexpr (has_value) static_cast<PromiseOf<Value>&>(call_.callee.promise()).result = &result_;
    Scheduler::current()->begin_call(call_);
  }

  Value await_resume() {
    call_.callee = {};  // This releases the claims among its parameters.
    Scheduler::current()->end_call();
    if constexpr (has_value) {
      if (!result_) throw std::logic_error("a sub-process has ended without a co_return of its value");
      return std::move(*result_);
    }
  }

 private:
  static constexpr bool has_value = !std::is_void_v<Value>;

  Call call_;
  std::optional<std::conditional_t<has_value, Value, bool>> result_;
};

}  // namespace detail::processes

/// A coroutine that has not started yet. `co_await` runs it as part of the calling process, and gives the value
/// of its `co_return`.
template <class Value>
class [[nodiscard("a process does nothing until you pass it to env.spawn, or co_await it")]] Subprocess {
 public:
  struct promise_type : detail::processes::PromiseOf<Value> {
    Subprocess get_return_object(const char* function = __builtin_FUNCTION()) {
      return Subprocess({*this, function});
    }
  };

  auto operator co_await() { return detail::processes::CallAwaiter<Value>(std::move(coroutine_)); }

 private:
  friend class detail::processes::EnvironmentBase;

  explicit Subprocess(detail::processes::Coroutine coroutine) : coroutine_(std::move(coroutine)) {}

  detail::processes::Coroutine coroutine_;
};

/// A coroutine without a value. It can also be passed to `Environment::spawn`, to run as a process of its own.
using Process = Subprocess<void>;

}  // namespace weft
