#include "load_profile.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace weft::detail {
namespace {

constexpr LpId most_ranges = 1024;
// Preemption hits a different event in each run, so each range keeps its least time over the runs.
constexpr int timed_runs = 3;

std::size_t range_of(LpId lp, LpId lps, std::size_t ranges) { return std::uint64_t{lp} * ranges / lps; }

double sum_of(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

}  // namespace

LoadProfile profile_load(double event_cost, const Config& config,
                         const std::function<Result(const Config&)>& run) {
  const std::size_t ranges = std::min(config.lps, most_ranges);
  std::vector<double> events(ranges);
  std::vector<double> times(ranges);
  Config timed = config;
  timed.threads = 1;
  timed.sync = Sync::sequential;
  timed.profile = false;
  timed.virtual_machine = {.costs = {}, .event_weight = [&](LpId lp, double handler) {
                             const std::size_t range = range_of(lp, config.lps, ranges);
                             ++events[range];
                             times[range] += handler;
                             return 1.0;
                           }};
  std::vector<double> least(ranges, std::numeric_limits<double>::infinity());
  for (int repeat = 0; repeat < timed_runs; ++repeat) {
    std::ranges::fill(events, 0);
    std::ranges::fill(times, 0);
    run(timed);
    std::ranges::transform(least, times, least.begin(), std::ranges::min);
  }
  const double all_events = sum_of(events);
  if (all_events == 0) return {};

  const double in_engine = std::max(0.0, event_cost - sum_of(least) / all_events);
  const double all_time = sum_of(least) + in_engine * all_events;
  LoadProfile profile;
  double spread = 0;
  for (std::size_t range = 0; range < ranges; ++range) {
    const double share = (least[range] + in_engine * events[range]) / all_time;
    const double weight =
        profile.weights.emplace_back(events[range] > 0 ? share * all_events / events[range] : 1);
    spread += std::abs(weight - 1) * events[range] / all_events;
  }
  if (spread < 0.15) profile.weights.clear();
  return profile;
}

void apply_profile(const LoadProfile& profile, const Config& resolved, Config& config) {
  VirtualMachine& machine = config.virtual_machine.value();
  machine.cores = resolved.threads;
  if (profile.weights.empty()) return;
  machine.event_weight = [weights = profile.weights, lps = resolved.lps](LpId lp, double /*handler*/) {
    return weights[range_of(lp, lps, weights.size())];
  };
}

}  // namespace weft::detail
