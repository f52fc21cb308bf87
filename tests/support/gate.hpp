// Forces a rollback on real threads: one worker's handler waits until another's has run ahead.
#pragma once

#include <atomic>
#include <thread>

namespace weft::test {

class Gate {
 public:
  void open() { is_open_ = true; }
  void wait() const {
    while (!is_open_) std::this_thread::yield();
  }

 private:
  std::atomic<bool> is_open_{false};
};

}  // namespace weft::test
