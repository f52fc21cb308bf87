// Decides whether an optimisation is on, if only measuring can tell whether it helps.
//
// Now and then, one batch runs with the other setting, and is compared with the batch before it. Only which of
// the two was faster counts, so a stall cannot outweigh other comparisons.
#pragma once

#include <algorithm>
#include <cstdint>

namespace weft::detail {

class TimedChoice {
 public:
  /// The setting for the next batch.
  [[nodiscard]] bool is_on() const { return (score_ > 0) != is_comparing(); }

  /// Notes the time per event of a batch that ran with that setting.
  void note_batch(double time) {
    if (is_comparing())
      score_ = std::clamp(score_ + (is_on() == (time < last_time_) ? 1 : -1), -surest, surest);
    last_time_ = time;
    ++batches_;
  }

 private:
  // If the better setting wins two comparisons in three, the other is then chosen under 1% of the time.
  static constexpr int surest = 8;
  static constexpr std::uint64_t first_batches = 64;  // Every second one of these is a comparison.
  static constexpr std::uint64_t interval = 32;       // A setting that is 10% slower then costs 0.3%.

  [[nodiscard]] bool is_comparing() const { return batches_ % (batches_ < first_batches ? 2 : interval) == 1; }

  std::uint64_t batches_ = 0;
  double last_time_ = 0;
  int score_ = 0;  // The comparisons that the optimisation has won, minus those that it has lost.
};

}  // namespace weft::detail
