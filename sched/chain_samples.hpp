// Samples of a long chain of zero-delay events, so that a run which loops at one instant can report the LPs
// involved. A worker takes a sample before each batch. Another thread only displays them, so all accesses are
// relaxed.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <vector>

#include "../gvt/stamp.hpp"

namespace weft::detail {

class ChainSamples {
 public:
  static bool is_in_long_chain(const Stamp& event) {
    // A loop that fans out may fill the memory within 30 microsteps.
    constexpr std::uint64_t least_microsteps = 20;
    return event.tiebreak >= (least_microsteps + 1) * first_tiebreak;
  }

  /// Adds a sample, and returns a random batch length of at most `most`. With a fixed length, the samples might
  /// always hit the same LP of a loop.
  std::uint32_t add(const Stamp& event, LpId lp, std::uint32_t most) {
    const std::uint64_t earlier = event.time == time() ? count_.load(relaxed) : 0;
    lps_[earlier % lps_.size()].store(lp, relaxed);
    lps_[(earlier + 1) % lps_.size()].store(event.sender, relaxed);
    count_.store(earlier + 2, relaxed);
    microsteps_.store(event.tiebreak / first_tiebreak - 1, relaxed);
    time_.store(event.time, relaxed);
    random_ = random_ * 1'664'525 + 1'013'904'223;
    return most - (random_ >> 16) % std::min(most, 32U);
  }

  /// The time of the latest sample. Infinite if there is none.
  [[nodiscard]] Time time() const { return time_.load(relaxed); }
  [[nodiscard]] std::uint64_t microsteps() const { return microsteps_.load(relaxed); }
  /// Appends the senders and targets of the latest samples at that time.
  void append_lps_to(std::vector<LpId>& lps) const {
    const std::uint64_t count = std::min<std::uint64_t>(count_.load(relaxed), lps_.size());
    for (std::uint64_t index = 0; index < count; ++index) lps.push_back(lps_[index].load(relaxed));
  }

 private:
  static constexpr auto relaxed = std::memory_order_relaxed;

  std::atomic<Time> time_{never};
  std::atomic<std::uint64_t> microsteps_{0};
  std::atomic<std::uint64_t> count_{0};
  std::array<std::atomic<LpId>, 64> lps_{};
  std::uint32_t random_ = 0;
};

}  // namespace weft::detail
