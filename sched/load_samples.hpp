// Samples which LPs a worker spends its time on. Timing every event would cost as much as handling it, so one
// is timed every few microseconds, and represents all the events since the last sample.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "../gvt/stamp.hpp"

namespace weft::detail {

struct LoadSample {
  LpId lp = 0;
  float weight = 0;
};

class LoadSamples {
 public:
  [[nodiscard]] bool is_due(Nanoseconds busy) const {
    return busy - busy_ >= (count_ < plenty ? first_interval : later_interval);
  }

  /// An event of `lp` took `elapsed`. `busy` and `events` are the worker's totals.
  void add(LpId lp, Nanoseconds elapsed, Nanoseconds busy, std::uint64_t events) {
    // The cap is for a thread that lost its core during the event.
    const double weight = std::min(static_cast<double>(elapsed) * static_cast<double>(events - events_),
                                   16.0 * static_cast<double>(busy - busy_));
    if (samples_.size() < capacity) samples_.emplace_back();
    samples_[count_++ % capacity] = {lp, static_cast<float>(weight)};
    busy_ = busy;
    events_ = events;
  }

  /// The latest ones.
  [[nodiscard]] std::span<const LoadSample> all() const { return samples_; }

  void restart(Nanoseconds busy, std::uint64_t events) {
    samples_.clear();
    count_ = 0;
    busy_ = busy;
    events_ = events;
  }

 private:
  static constexpr Nanoseconds first_interval = 12'000;  // Sampling then takes about 2% of the time.
  static constexpr Nanoseconds later_interval = 4 * first_interval;
  static constexpr std::size_t plenty = 256;  // Enough samples to choose a placement.
  static constexpr std::size_t capacity = 2048;

  std::vector<LoadSample> samples_;
  std::size_t count_ = 0;
  Nanoseconds busy_ = 0;
  std::uint64_t events_ = 0;
};

}  // namespace weft::detail
