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
#include "../../sched/partition/owners.hpp"
#include "../../sched/partition/traffic_samples.hpp"

namespace weft::detail {

class TrafficCensus {
 public:
  explicit TrafficCensus(LpId lps);

  /// `event` is handled, and has come from an LP.
  void count(const Header& event) { ++counts_[groups_.of(event.sender)][groups_.of(event.target)]; }

  /// `message` is sent to another LP at `now`. Its delay was rounded when it was added to that time.
  void note_delay(const Header& message, Time now) {
    const Time rounding = message.time * std::numeric_limits<Time>::epsilon();
    least_delay_from_ = std::min(least_delay_from_, message.time - now - rounding);
    least_delay_to_ = std::min(least_delay_to_, message.time - now + rounding);
  }

  /// `message` is sent at `now`, to any LP.
  void sample(const Header& message, Time now) {
    if (--countdown_ == 0) add_sample(message, now);
  }

  [[nodiscard]] std::vector<Explanation::Group> groups() const;
  [[nodiscard]] std::optional<Time> lookahead() const;
  /// Spread evenly over the run, one for every `stride` sends.
  [[nodiscard]] const std::vector<TrafficSample>& samples() const { return samples_; }
  [[nodiscard]] double stride() const { return static_cast<double>(stride_); }

  [[nodiscard]] std::size_t memory() const { return samples_.capacity() * sizeof(TrafficSample); }

 private:
  static constexpr WorkerId most_groups = 8;

  void add_sample(const Header& message, Time now);

  Owners groups_;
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
