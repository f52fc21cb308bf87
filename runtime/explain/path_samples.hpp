// Finds which LPs lie on the costliest chain, without keeping every event.
//
// Events are sampled in proportion to their work, and each sample points to the one before it on the costliest
// chain that ends in its event. When there are too many samples, half or more are dropped. A sample's
// work is divided by its chance of being there, so sums along a chain are unbiased. A short run is sampled in
// full.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "work_meter.hpp"

namespace weft::detail {

class PathSamples {
 public:
  using Id = std::uint16_t;  ///< 0 stands for none.

  /// Returns the last sample of a chain that has been extended by an event of `lp`.
  Id extend(Id last, LpId lp, EventWork event, double shared) {
    if (!keeps(event, shared)) return last;
    samples_.push_back({last, lp, event});
    return static_cast<Id>(samples_.size() - 1);
  }

  /// It must be asked at least every 5,000 events, or the ids could run out.
  [[nodiscard]] bool is_full() const { return samples_.size() > most_samples; }
  /// Keeps about one sample in `factor`. Returns for each old id the one that takes its place.
  std::vector<Id> thin(double shared, double factor);

  /// Each LP's share of the work of the chain that ends in `last`. LPs with too few samples are left out.
  [[nodiscard]] std::map<LpId, double> shares(Id last, double shared) const;

  [[nodiscard]] std::size_t memory() const { return samples_.capacity() * sizeof(Sample); }

 private:
  static constexpr std::size_t most_samples = 60'000;  // With a parallelism of 100, hundreds are on the chain.

  struct Sample {
    Id before = 0;
    LpId lp = 0;
    EventWork work{};
  };

  /// Decides whether to keep a sample, and scales up the work that is kept.
  bool keeps(EventWork& work, double shared) {
    const double total = work.total(shared);
    if (total >= work_per_sample_) return true;
    until_sample_ -= total;
    if (until_sample_ > 0) [[likely]] {
      return false;
    }
    until_sample_ +=
        work_per_sample_ * (0.5 + random_.uniform());  // A fixed gap might always meet the same LP.
    work = {work.events * work_per_sample_ / total, work.timed * work_per_sample_ / total};
    return true;
  }

  std::vector<Sample> samples_{Sample{}};
  double work_per_sample_ = 0;
  double until_sample_ = 0;
  Random random_{0};
};

}  // namespace weft::detail
