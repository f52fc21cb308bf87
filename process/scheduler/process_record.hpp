// What the scheduler knows of a process, and of what it waits for.
#pragma once

#include <compare>
#include <cstdint>
#include <string>

#include <weft/api/context.hpp>
#include "coroutine.hpp"

namespace weft {
namespace detail::processes {
class Scheduler;  // NOLINT(cppcoreguidelines-virtual-class-destructor): it is final.
}  // namespace detail::processes

/// Identifies a process, and is safe to use after that has ended. `ProcessId{}` identifies none.
class ProcessId {
 public:
  /// An LP numbers its processes from 1, in the order in which they are spawned. Messages show this number.
  [[nodiscard]] std::uint64_t number() const { return number_; }

  friend auto operator<=>(const ProcessId&, const ProcessId&) = default;

 private:
  friend class detail::processes::Scheduler;

  std::uint64_t number_ = 0;
  LpId lp_ = 0;
  std::uint32_t slot_ = 0;
};

namespace detail::processes {

struct ProcessRecord;
struct Wait;

/// Something that a process can wait for.
class Waitable {
 public:
  /// Forgets `wait`, which has ended without being satisfied.
  virtual void withdraw(Wait& wait) = 0;
  /// Words that can follow "waits for".
  [[nodiscard]] virtual std::string describe(const Wait& wait) const = 0;

 protected:
  ~Waitable() = default;
};

/// One request of a process. It lives in that process's frame.
struct Wait {
  enum class State : std::uint8_t { idle, waiting, satisfied, preempted };

  [[nodiscard]] bool is_satisfied() const { return state == State::satisfied; }

  void withdraw() {
    if (state != State::waiting) return;
    state = State::idle;
    target->withdraw(*this);
  }

  Waitable* target = nullptr;
  ProcessRecord* process = nullptr;
  std::uint32_t slot = 0;  ///< Its place in the target's table of requests.
  State state = State::idle;
};

/// Why a wait has ended.
enum class WaitOutcome : std::uint8_t { satisfied, timed_out, interrupted };

/// Its address is fixed, and after its process has ended it is reused for another.
struct ProcessRecord {
  enum class RunState : std::uint8_t { ended, ready, running, waiting, calling };
  enum class Signal : std::uint8_t { none, interrupt, kill };

  /// The coroutine to resume: its own, or that of its innermost sub-process.
  [[nodiscard]] const Coroutine& innermost() const { return call != nullptr ? call->callee : body; }
  /// Such as "customer #17".
  [[nodiscard]] std::string label() const { return body.name() + (" #" + std::to_string(number)); }

  Coroutine body;
  Call* call = nullptr;
  union {
    Wait* wait = nullptr;  ///< While it is waiting. Null if it waits only for its timer or an interrupt.
    ProcessRecord* next;   ///< In the list of ready processes, or of free records.
  };
  std::uint64_t number = 0;  ///< 0 once it has ended.
  Timer timer;
  std::uint32_t slot = 0;
  RunState status = RunState::ended;
  WaitOutcome outcome = WaitOutcome::satisfied;
  Signal signal = Signal::none;  ///< Sent while it was not waiting. It takes effect at its next wait.
  bool has_timer = false;
};

}  // namespace detail::processes
}  // namespace weft
