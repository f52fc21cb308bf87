#include "scaling_model.hpp"

#include <algorithm>
#include <utility>

#include <weft/api/errors.hpp>
#include "../tuning/reasons.hpp"

namespace weft::detail {
namespace {

// Threads that each give this share of the sequential rate have no bottleneck worth naming.
constexpr double efficient_enough = 0.7;
// With less parallelism than this for each thread, waiting and rollbacks are only symptoms.
constexpr double least_slack = 2;
// A cause is named if removing it would make the run this many times as fast.
constexpr double decisive_gain = 1.3;
// If passing an event on costs less than this share of handling it, crossing events matter only by being late.
constexpr double notable_message_cost = 0.1;
// In nanoseconds: bringing several workers to one point, and starting them again.
constexpr double time_for_a_pause = 30'000;
// Ordering the LPs by traffic may take this long, and so much more for each event of the run.
constexpr double least_time_for_ordering = 3e6;
constexpr double ordering_time_per_event = 4;
// The placement is judged on as many samples as the tuner would take for so many threads.
constexpr unsigned threads_for_sampling = 64;

Config with_automatic_placement(Config config) {
  config.threads = threads_for_sampling;
  config.placement = Placement::automatic;
  config.place = nullptr;
  return config;
}

}  // namespace

ScalingModel::ScalingModel(const Explanation& figures, MeasuredRun run, const Config& resolved,
                           const ScalingQuestion& question)
    : figures_(figures),
      run_(std::move(run)),
      question_(question),
      config_(with_automatic_placement(resolved)) {
  const Workload workload = workload_for({});
  Partitioner::Observation traffic = std::move(run_.traffic);
  traffic.crossing_cost = [model = CostModel(real_costs, workload)](Time delay, double share) {
    return model.crossing_cost(delay, share);
  };
  partitioner_.observe(traffic);
  const auto time = static_cast<Nanoseconds>(least_time_for_ordering + ordering_time_per_event * events_);
  if (partitioner_.plan_ordering(time, config_.memory_limit / 8)) partitioner_.observe(std::move(traffic));
}

Workload ScalingModel::workload_for(const WhatIf& change) const {
  Workload workload{.event = work_ / events_,
                    .pending = std::max(run_.pending, figures_.parallelism),
                    .events_per_time = run_.traffic.events_per_time,
                    .lps = static_cast<double>(config_.lps)};
  if (change.copies_are_free || !run_.saves_periodically) return workload;
  // The cost model wants bytes, so it is given as many as it would take the measured time to copy.
  workload.state_bytes = 1;
  const double per_byte = CostModel(real_costs, workload).later_copies();
  workload.state_bytes = figures_.copy_seconds.value_or(0) * 1e9 * workload.lps / per_byte;
  return workload;
}

// A `place` may have been written for one number of workers, and be wrong for others.
std::optional<PlacementQuality> ScalingModel::explicit_placement(WorkerId workers) const try {
  const Config config{
      .lps = config_.lps, .threads = workers, .placement = question_.placement, .place = question_.place};
  const Owners owners = ConfiguredPlacement(config).on(workers);
  std::vector<WorkerLoad> loads(workers);
  for (const LoadSample& sample : run_.load) loads[owners.of(sample.lp)].time += sample.weight;
  return partitioner_.judge(0, {owners, loads});
} catch (const ConfigError&) {
  if (workers == question_.chosen_threads) throw;
  return std::nullopt;
}

std::vector<PlacementQuality> ScalingModel::placements(WorkerId workers, const WhatIf& change) const {
  if (has_explicit_placement() && !change.placement_is_automatic) {
    if (const std::optional<PlacementQuality> quality = explicit_placement(workers)) return {*quality};
  }
  const Owners alone(config_.lps, 1);
  const WorkerLoad load{work_, run_.load};
  std::vector<PlacementQuality> all;
  for (const LpLayout layout : {LpLayout::consecutive, LpLayout::interleaved, LpLayout::by_traffic}) {
    if (const auto proposal = partitioner_.propose(workers, layout, 0, {alone, {&load, 1}}))
      all.push_back(proposal->quality);
  }
  return all;
}

// It has one worker if no mode with more is possible.
ScalingModel::Choice ScalingModel::best_choice(unsigned threads, const WhatIf& change) const {
  const Workload workload = workload_for(change);
  const CostModel model(real_costs, workload);
  const WorkerId workers = std::min(threads, config_.lps);
  Choice best{.time = {.handling = workload.event}};
  if (workers == 1) return best;
  for (PlacementQuality placement : placements(workers, change)) {
    placement.lookahead = std::max(placement.lookahead, change.lookahead);
    for (const bool speculates : {false, true}) {
      if (speculates ? !figures_.copy_seconds : placement.lookahead == 0) continue;
      Choice choice{{workers, speculates}, placement};
      choice.time = model.predict(choice.mode, placement);
      // Each LP that has an event is copied at least once.
      if (speculates) choice.time.saving += model.later_copies() / workload.lps * run_.active_lps / events_;
      if (best.mode.workers == 1 || choice.time.overhead() < best.time.overhead()) best = choice;
    }
  }
  return best;
}

// Workers stay close together in simulated time, so they cannot make up for one interval in another.
double ScalingModel::least_time(unsigned threads) const {
  double time = 0;
  for (const auto& [work, critical] : run_.intervals) time += std::max(work / threads, critical);
  return std::max(time, work_ / figures_.parallelism);
}

double ScalingModel::time_for_pauses() const { return serial_ + time_for_a_pause * run_.pauses; }

double ScalingModel::speedup_of(const Choice& choice) const {
  const WorkerId workers = choice.mode.workers;
  if (workers == 1) return 1;
  const double in_events = events_ * (choice.time.handling + choice.time.overhead()) / workers;
  return (work_ + serial_) / (std::max(in_events, least_time(workers)) + time_for_pauses());
}

double ScalingModel::speedup(unsigned threads, const WhatIf& change) const {
  return speedup_of(best_choice(threads, change));
}

ScalingForecast ScalingModel::forecast(unsigned threads) const {
  const Choice choice = best_choice(threads, {});
  const double busy_threads = std::min<double>(threads, figures_.parallelism);
  ScalingForecast forecast{
      .threads = threads,
      .ceiling = serial_ > 0 ? (work_ + serial_) / (work_ / busy_threads + serial_) : busy_threads,
      .speedup = speedup_of(choice),
      .crossing = choice.placement.crossing};
  forecast.speedup = std::min(forecast.speedup, forecast.ceiling);
  forecast.bottleneck = bottleneck_of(forecast, choice);
  return forecast;
}

Bottleneck ScalingModel::cause_of_critical_path() const {
  constexpr double most_of_the_path = 0.6;  // Two LPs that take turns have half each.
  constexpr double above_the_mean = 1.5;
  constexpr double lps_per_busy_one = 3;  // Chance alone leaves up to two in three of them waiting.
  const double share = figures_.costliest.front().work_share;
  const bool is_one_lp = share * figures_.parallelism >= most_of_the_path;
  if (is_one_lp && share * config_.lps >= above_the_mean) return Bottleneck::hot_lp;
  const bool keeps_lps_busy = figures_.parallelism > std::max(least_slack, config_.lps / lps_per_busy_one);
  return is_one_lp || keeps_lps_busy ? Bottleneck::few_lps : Bottleneck::serial_chain;
}

// The model's own limits come first, since no setting helps against them.
Bottleneck ScalingModel::bottleneck_of(const ScalingForecast& forecast, const Choice& choice) const {
  const unsigned threads = forecast.threads;
  if (forecast.speedup >= efficient_enough * threads) return Bottleneck::none;
  const double lost = (work_ + serial_) * (1 / forecast.speedup - 1.0 / threads);
  if (run_.pauses > 1 && 2 * (time_for_pauses() - serial_ / threads) > lost) return Bottleneck::observe;
  if (work_ / least_time(threads) < efficient_enough * threads) return cause_of_critical_path();
  if (choice.mode.workers == 1) return Bottleneck::lookahead;
  if (run_.saves_periodically && speedup(threads, {.copies_are_free = true}) > decisive_gain * forecast.speedup)
    return Bottleneck::expensive_states;
  if (figures_.parallelism < least_slack * threads) return cause_of_critical_path();

  const Workload workload = workload_for({});
  switch (diagnose(choice.time, choice.placement, CostModel(real_costs, workload)).cause) {
    case Cause::crossing:
      return Bottleneck::crossing;
    case Cause::rollbacks:
      return Bottleneck::rollbacks;
    case Cause::expensive_states:
      return Bottleneck::expensive_states;
    case Cause::uneven_lps:
      return Bottleneck::uneven_load;
    case Cause::light_events:
      return choice.mode.speculates || figures_.copy_seconds ? Bottleneck::light_events : Bottleneck::lookahead;
    default:  // The workers wait: for safe events, or for a throttle that keeps rollbacks rare.
      if (!figures_.copy_seconds) return Bottleneck::lookahead;
      if (!choice.placement.crosses_much()) return cause_of_critical_path();
      return choice.time.messages > std::max(choice.time.undoing, notable_message_cost * choice.time.handling)
                 ? Bottleneck::crossing
                 : Bottleneck::rollbacks;
  }
}

}  // namespace weft::detail
