// Who sends to whom in a run, and with what delays.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include <weft/api/explanation.hpp>
#include <weft/api/random.hpp>
#include "../../sched/partition/traffic_samples.hpp"

namespace weft::detail {

class TrafficCensus {
 public:
  explicit TrafficCensus(LpId lps);

  /// `target` has handled an event from the LP `sender`.
  void count(LpId sender, LpId target) { ++counts_[group_of(sender)][group_of(target)]; }

  /// An event for `time` is sent to another LP at `now`. Its delay was rounded when it was added to `now`.
  void note_delay(Time now, Time time) {
    const Time rounding = time * std::numeric_limits<Time>::epsilon();
    least_delay_from_ = std::min(least_delay_from_, time - now - rounding);
    least_delay_to_ = std::min(least_delay_to_, time - now + rounding);
  }

  /// An event for `time` is sent at `now`, to any LP.
  void sample(LpId sender, LpId target, Time now, Time time) {
    if (--countdown_ == 0) [[unlikely]] {
      add_sample({now, sender, target, static_cast<float>(time - now)});
    }
  }

  [[nodiscard]] std::vector<Explanation::Group> groups() const;
  [[nodiscard]] std::optional<Time> lookahead() const;
  /// Spread evenly over the run, one for every `stride` sends.
  [[nodiscard]] const std::vector<TrafficSample>& samples() const { return samples_; }
  [[nodiscard]] double stride() const { return static_cast<double>(stride_); }

  [[nodiscard]] std::size_t memory() const { return samples_.capacity() * sizeof(TrafficSample); }

 private:
  static constexpr LpId most_groups = 8;
  static constexpr int fraction_bits = 60;  // With the three bits of a group, they fit in a word.

  [[nodiscard]] std::size_t group_of(LpId lp) const { return lp * groups_per_lp_ >> fraction_bits; }
  void add_sample(const TrafficSample& sample);

  LpId lps_;
  LpId groups_;
  std::uint64_t groups_per_lp_;  // In fixed point.
  std::array<std::array<std::uint64_t, most_groups>, most_groups> counts_{};
  // The least delay lies between these.
  Time least_delay_from_ = never;
  Time least_delay_to_ = never;

  std::size_t most_samples_;
  std::vector<TrafficSample> samples_;
  std::uint64_t stride_ = 1;
  std::uint64_t countdown_ = 1;
  Random random_{0};
};

}  // namespace weft::detail
