#include "sampler.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weft::detail {
namespace {

// The samples span this share of the events between two plans, so that they cover more than one moment of the
// model. Sending is a little slower during sampling, so the span has an upper bound.
constexpr double sampled_share = 0.25;
constexpr double most_sampled_events = 131'072;
// Consecutive sends are similar. So only one in several is sampled, unless that would delay a plan.
constexpr double sends_per_sample = 4;
constexpr double unnoticed_delay = 600'000;  // Nanoseconds.
// One worker may do most of the sending. So each may take this many times the requested total, which only
// serves to bound its memory.
constexpr std::size_t most_for_one_worker = 4;

}  // namespace

void Sampler::start_usual(const Situation& situation, double events, std::size_t samples, double event_cost) {
  const double least = std::min(unnoticed_delay / event_cost, sends_per_sample * static_cast<double>(samples));
  start(situation, events, samples,
        std::max(least, std::min(sampled_share * (events - collected_), most_sampled_events)));
}

void Sampler::start_dense(const Situation& situation, double events, std::size_t samples) {
  start(situation, events, samples, static_cast<double>(samples));
}

void Sampler::start(const Situation& situation, double events, std::size_t samples, double length) {
  const double stride = std::max(1.0, std::floor(length / static_cast<double>(samples)));
  period_ = {events, events + length, stride};
  const TrafficSamples::Request request{static_cast<std::uint32_t>(most_for_one_worker * samples),
                                        static_cast<std::uint32_t>(stride)};
  for (const auto& worker : situation.workers) worker->stats().samples.request(request);
}

std::optional<Partitioner::Observation> Sampler::collect(const Situation& situation, double events) {
  collected_ = events;
  const std::optional<Period> period = std::exchange(period_, std::nullopt);
  if (!period) return std::nullopt;
  std::vector<TrafficSample> all;
  for (const auto& worker : situation.workers) {
    std::vector<TrafficSample> samples = worker->stats().samples.take();
    if (all.empty()) std::swap(all, samples);
    all.insert(all.end(), samples.begin(), samples.end());
  }
  if (events < period->until) return std::nullopt;
  return Partitioner::Observation{std::move(all), events - period->from, period->stride, 0, {}};
}

}  // namespace weft::detail
