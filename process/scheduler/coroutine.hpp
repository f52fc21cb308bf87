// The coroutine of a process or a sub-process: its promise, and the ownership of its frame.
#pragma once

#include <coroutine>
#include <cstddef>
#include <utility>

namespace weft::detail::processes {

/// A class that derives from it must not need a larger alignment.
class Promise {
 public:
  /// The frame comes from the pool of the LP that this thread is running.
  static void* operator new(std::size_t size);
  static void operator delete(void* frame, std::size_t size) noexcept;

  /// The awaiter stays in the coroutine's frame. To take no space there it has no members, and finds the
  /// promise through `starting_`.
  auto initial_suspend() noexcept {
    struct Start : std::suspend_always {
      static void await_suspend(std::coroutine_handle<> self) noexcept { starting_->frame_ = self.address(); }
    };
    starting_ = this;
    return Start{};
  }
  static std::suspend_always final_suspend() noexcept { return {}; }
  static void unhandled_exception() noexcept;

  [[nodiscard]] bool is_done() { return handle().done(); }

  void resume() {
    if (is_displaced()) [[unlikely]] {
      return call_entry_point(0);
    }
    handle().resume();
  }

  void destroy() noexcept {
    if (is_displaced()) return call_entry_point(1);
    handle().destroy();
  }

 private:
  std::coroutine_handle<> handle() { return std::coroutine_handle<Promise>::from_promise(*this); }

  // A frame starts with the addresses of its functions for resuming and destroying. But if a coroutine has no
  // local variable, and has a `co_await` in a condition, GCC 12.2 puts the condition's value before them. No
  // handle then works: one address finds the functions, and they need another as their argument.
  bool is_displaced() { return frame_ != handle().address() && frame_ != nullptr; }
  void call_entry_point(std::size_t index) { static_cast<void (**)(void*)>(handle().address())[index](frame_); }

  static constinit thread_local Promise* starting_;  // NOLINT(*-avoid-non-const-global-variables)

  void* frame_ = nullptr;
};

/// Owns a coroutine's frame.
class Coroutine {
 public:
  Coroutine() = default;
  Coroutine(Promise& promise, const char* name) : promise_(&promise), name_(name) {}
  Coroutine(Coroutine&& other) noexcept
      : promise_(std::exchange(other.promise_, nullptr)), name_(other.name_) {}
  Coroutine& operator=(Coroutine other) noexcept {
    std::swap(promise_, other.promise_);
    name_ = other.name_;
    return *this;
  }
  ~Coroutine() {
    if (promise_ != nullptr) promise_->destroy();
  }

  [[nodiscard]] bool empty() const { return promise_ == nullptr; }
  [[nodiscard]] Promise& promise() const { return *promise_; }
  /// The name of its function.
  [[nodiscard]] const char* name() const { return name_; }

 private:
  Promise* promise_ = nullptr;
  const char* name_ = "";
};

/// A sub-process that is being awaited. It lives in the frame of its caller.
struct Call {
  Coroutine callee;
  Call* outer = nullptr;  ///< The call of the caller, if that is a sub-process too.
};

}  // namespace weft::detail::processes
