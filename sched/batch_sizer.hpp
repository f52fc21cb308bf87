// Chooses the size of a worker's batches. A long batch amortises the cost of sending and of GVT. A short one
// gets messages to the other workers sooner, even if the events are slow.
#pragma once

#include <algorithm>
#include <cstdint>

#include "../gvt/stamp.hpp"

namespace weft::detail {

class BatchSizer {
 public:
  explicit BatchSizer(std::uint32_t longest) : longest_(longest) {}

  [[nodiscard]] std::uint32_t batch() const { return batch_; }

  /// Notes a batch of `taken` messages. If the worker `is_alone`, no other is waiting for its messages.
  void note(std::uint32_t taken, Nanoseconds elapsed, bool is_alone) {
    constexpr Nanoseconds aim = 40'000;
    if (elapsed > 2 * aim) {
      batch_ = std::max(1U, std::min(batch_, taken) / 2);
    } else if (elapsed < aim && taken == batch_) {
      // The growth factor far below the aim, so that a short run takes few steps.
      constexpr std::uint32_t fast_growth = 8;
      batch_ = std::min(longest_, (is_alone && elapsed * fast_growth < aim ? fast_growth : 2) * batch_);
    }
  }

 private:
  std::uint32_t longest_;
  std::uint32_t batch_ = 1;
};

}  // namespace weft::detail
