#include "traffic_census.hpp"

#include <cmath>
#include <ranges>

namespace weft::detail {
namespace {

// The partitioner wants six sends between LPs for each LP, and only some of the samples are such sends.
constexpr std::size_t traffic_samples_per_lp = 64;
constexpr std::size_t fewest_traffic_samples = std::size_t{1} << 15;
constexpr std::size_t most_traffic_samples = std::size_t{1} << 19;

// Both powers of ten are exact for any usual delay, so the result is the double that its digits would parse to.
double rounded_down(double value, int digits) {
  const double places = digits - 1 - std::floor(std::log10(value));
  const double scale = std::pow(10.0, std::abs(places));
  return places >= 0 ? std::floor(value * scale) / scale : std::floor(value / scale) * scale;
}

}  // namespace

// Rounding `groups_per_lp_` up makes the groups as equal as possible. With billions of LPs, it would add a
// group.
TrafficCensus::TrafficCensus(LpId lps)
    : lps_(lps),
      groups_(std::min(lps, most_groups)),
      groups_per_lp_((std::uint64_t{groups_} << fraction_bits) / lps + (lps >> 31 == 0 ? 1 : 0)),
      most_samples_(std::clamp(traffic_samples_per_lp * lps, fewest_traffic_samples, most_traffic_samples)) {}

void TrafficCensus::add_sample(const TrafficSample& sample) {
  samples_.push_back(sample);
  if (samples_.size() == most_samples_) {
    // A fixed choice might always keep the same one of a handler's sends.
    for (std::size_t at = 0; at < most_samples_ / 2; ++at) samples_[at] = samples_[2 * at + random_.below(2)];
    samples_.resize(most_samples_ / 2);
    stride_ *= 2;
  }
  countdown_ = stride_ == 1 ? 1 : 1 + random_.below(2 * stride_ - 1);
}

std::vector<Explanation::Group> TrafficCensus::groups() const {
  std::vector<Explanation::Group> groups;
  const auto all = std::views::iota(LpId{0}, lps_);
  LpId first = 0;
  for (LpId group = 0; group < groups_; ++group) {
    const auto end = static_cast<LpId>(
        std::ranges::partition_point(all, [&](LpId lp) { return group_of(lp) <= group; }) - all.begin());
    groups.push_back({first, end - 1, {counts_[group].begin(), counts_[group].begin() + groups_}});
    first = end;
  }
  return groups;
}

// A delay that looks like a constant of the model, such as 0.1, is given as that. Any other is rounded down.
std::optional<Time> TrafficCensus::lookahead() const {
  constexpr double negligible = 1e-200;
  if (least_delay_to_ == never) return std::nullopt;
  if (least_delay_from_ < negligible) return 0;
  const Time constant = rounded_down(least_delay_to_, 6);
  const bool is_sharp = least_delay_to_ - least_delay_from_ < 1e-7 * constant;
  return is_sharp && constant >= least_delay_from_ ? constant : rounded_down(least_delay_from_, 3);
}

}  // namespace weft::detail
