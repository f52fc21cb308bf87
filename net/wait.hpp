// Back-off while waiting for other ranks. There may be more ranks than cores, and a rank may be busy for a long
// time.
#pragma once

#include <algorithm>
#include <chrono>
#include <thread>

#include "../base/spin_pause.hpp"

namespace weft::detail {

/// The pause between two polls, when nothing has arrived for `waited`.
inline void pause_after(std::chrono::steady_clock::duration waited) {
  using namespace std::chrono_literals;
  if (waited > 1ms) {
    std::this_thread::sleep_for(std::min<decltype(waited)>(waited / 32, 500us));
  } else if (waited > 10us) {
    std::this_thread::yield();
  } else {
    spin_pause();
  }
}

}  // namespace weft::detail
