// Forwards an interrupt to whichever simulations are currently running on several threads.
#pragma once

#include <atomic>
#include <thread>
#include <vector>

#include "model.hpp"

namespace weft::detail {

class InterruptRelay {
 public:
  explicit InterruptRelay(unsigned threads) : running_(threads) {}

  /// From any thread or a signal handler, so it takes no lock.
  void interrupt() {
    ++relaying_;
    is_interrupted_ = true;
    for (const std::atomic<AnySimulation*>& slot : running_) {
      if (AnySimulation* const simulation = slot) simulation->interrupt();
    }
    --relaying_;
  }
  [[nodiscard]] bool is_interrupted() const { return is_interrupted_; }

  /// Executes `simulation` on the calling thread, whose number is `thread`.
  Outcome execute(AnySimulation& simulation, unsigned thread) {
    struct ScopeExit {
      InterruptRelay& relay;
      unsigned thread;
      ~ScopeExit() {
        relay.running_[thread] = nullptr;
        while (relay.relaying_ > 0) std::this_thread::yield();  // `interrupt` may still be using the pointer.
      }
    } const leaving{*this, thread};
    running_[thread] = &simulation;
    if (is_interrupted_) simulation.interrupt();
    return simulation.execute();
  }

 private:
  std::vector<std::atomic<AnySimulation*>> running_;
  std::atomic<unsigned> relaying_{0};
  std::atomic<bool> is_interrupted_{false};
};

}  // namespace weft::detail
