// Chooses the size of an LB-EBT event bulk while the simulation runs.
//
// A round costs about the same whatever the size of a bulk. So a bulk should last long enough to make that cost
// small. It should also last longer than a round, or rounds would queue up. But the history holds a few bulks,
// so a bulk must fit several times into the room that the memory limit leaves.
#pragma once

#include <algorithm>
#include <cstdint>

#include "stamp.hpp"

namespace weft::detail {

class BulkTuner {
 public:
  /// If `fixed` is above 0, that size is used and never tuned.
  explicit BulkTuner(std::uint32_t fixed) : is_fixed_(fixed > 0), size_(fixed > 0 ? fixed : 64) {}

  [[nodiscard]] std::uint64_t size() const { return static_cast<std::uint64_t>(size_); }

  /// `duration` is the time from the end of a bulk until the GVT of its round arrived.
  void note_round(Nanoseconds duration) { round_ += (static_cast<double>(duration) - round_) / 8; }

  void note_bulk(std::uint64_t events, Nanoseconds duration, std::uint64_t room) {
    if (is_fixed_ || events == 0) return;
    const double aim = std::clamp(2 * round_, shortest_bulk, longest_bulk);
    const double wanted =
        static_cast<double>(events) * aim / static_cast<double>(std::max<Nanoseconds>(1, duration));
    size_ += (std::min(wanted, 8 * size_) - size_) / 2;
    size_ = std::max(1.0, std::min(size_, static_cast<double>(room) / 4));
  }

 private:
  static constexpr double shortest_bulk = 100e3;  // Nanoseconds.
  static constexpr double longest_bulk = 10e6;

  bool is_fixed_;
  double size_;
  double round_ = 0;
};

}  // namespace weft::detail
