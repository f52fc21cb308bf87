#include "path_samples.hpp"

namespace weft::detail {

std::vector<PathSamples::Id> PathSamples::thin(double shared, double factor) {
  double total = 0;
  for (const Sample& sample : samples_) total += sample.work.total(shared);
  work_per_sample_ = factor * total / most_samples;

  std::vector<Id> new_ids(samples_.size());
  Id kept = 0;
  for (std::size_t id = 1; id < samples_.size(); ++id) {
    Sample sample = samples_[id];
    new_ids[id] = sample.before = new_ids[sample.before];
    if (!keeps(sample.work, shared)) continue;
    new_ids[id] = ++kept;
    samples_[kept] = sample;
  }
  samples_.resize(kept + 1);
  return new_ids;
}

std::map<LpId, double> PathSamples::shares(Id last, double shared) const {
  constexpr double fewest_samples = 3.5;  // Fewer could be chance.
  std::map<LpId, double> shares;
  double total = 0;
  for (Id id = last; id != 0; id = samples_[id].before) {
    const double work = samples_[id].work.total(shared);
    shares[samples_[id].lp] += work;
    total += work;
  }
  std::erase_if(shares, [&](const auto& entry) { return entry.second < fewest_samples * work_per_sample_; });
  for (auto& [lp, share] : shares) share /= total;
  return shares;
}

}  // namespace weft::detail
