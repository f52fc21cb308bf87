#include "weft/bench/calibration.hpp"

#include <algorithm>
#include <array>

#include "weft/affinity/cpus.hpp"
#include "weft/weft.hpp"

namespace weft::detail {
namespace {

// Two LPs and some balls, each of which is passed on once in every unit of time.
struct Rally {
  struct State {};
  struct Event {};

  std::uint32_t balls;
  LpId stride;  // 0: an LP sends to itself. 1: to the other.
  bool both_serve;

  void init(State& /*state*/, Context<Rally>& ctx) const {
    for (std::uint32_t ball = 0; ball < balls && (both_serve || ctx.self() == 0); ++ball) {
      ctx.send(ctx.self(), ctx.random().uniform(), {});
    }
  }
  void handle(State& /*state*/, const Event& /*event*/, Context<Rally>& ctx) const {
    ctx.send(ctx.self() ^ stride, 1, {});
  }
};

// Noise only ever adds time, but a prediction is of typical runs and not of the luckiest.
double median_of_three(const std::function<double()>& measure) {
  std::array samples{measure(), measure(), measure()};
  std::ranges::sort(samples);
  return samples[1];
}

double nanoseconds_per_event(const Result& result) {
  return result.wall_seconds * 1e9 / static_cast<double>(std::max<std::uint64_t>(1, result.committed_events));
}

// The time that a worker takes for an event, when its batches are `batch` long.
double time_rally(const Rally& rally, unsigned threads, Time end, std::uint32_t batch) {
  struct FixedBatch final : ThrottlePolicy {
    explicit FixedBatch(std::uint32_t events) : size(events) {}
    Allowance allow(const WorkerView& view) override { return {view.lead < 4 * size ? size : 0}; }
    std::uint32_t size;
  };
  Config config{.lps = 2, .threads = threads};
  config.make_throttle = [batch] { return std::make_unique<FixedBatch>(batch); };
  return median_of_three([&] {
    Simulation simulation(rally, config);
    const Result warm = simulation.run_until(end / 8);
    Result result = simulation.run_until(end);
    result.wall_seconds -= warm.wall_seconds;
    result.committed_events -= warm.committed_events;
    return nanoseconds_per_event(result) * (rally.both_serve ? threads : 1);
  });
}

}  // namespace

// Each cost is the difference between two rallies that differ in that action only.
Costs calibrate_machine() {
  constexpr std::uint32_t crowd = 4096;
  constexpr std::uint32_t short_batch = 16;
  constexpr std::uint32_t long_batch = 512;
  Costs costs;
  const double in_long_batches = time_rally({crowd, 0, true}, 1, 24, long_batch);
  const double lone_step = std::max(1.0, time_rally({crowd, 0, true}, 1, 6, 1) - in_long_batches);
  // An undone event is queued again, and so are its anti-message and what that cancels: one event's work each.
  costs.undo = 1.5 * in_long_batches;
  costs.step = lone_step;
  if (plan_cpus(0, Pin::compact).capacity < 2) return costs;

  const auto on_two = [&](LpId stride, std::uint32_t batch) {
    return time_rally({crowd, stride, true}, 2, 24, batch);
  };
  const double local_long = on_two(0, long_batch);
  const double local_short = on_two(0, short_batch);
  const double remote_long = on_two(1, long_batch);
  const double remote_short = on_two(1, short_batch);
  constexpr double extra_steps = 1.0 / short_batch - 1.0 / long_batch;  // Per event.
  costs.step = std::max(lone_step, (local_short - local_long) / extra_steps);
  costs.parcel = std::max(0.0, ((remote_short - remote_long) / extra_steps - costs.step) / 2);
  costs.message = std::max(0.0, (remote_long - local_long) / 2 - costs.parcel / long_batch);
  const double hop = time_rally({1, 1, false}, 2, 8000, 1);
  costs.latency = std::max(0.0, hop - 2 * costs.parcel - in_long_batches - costs.step / 2);
  return costs;
}

Costs calibrate_model(Costs machine, const Config& config, const std::function<Result(const Config&)>& run) {
  Config alone = config;
  alone.threads = 1;
  alone.profile = false;
  alone.virtual_machine.reset();
  const auto measure = [&](Sync sync) {
    alone.sync = sync;
    return median_of_three([&] { return nanoseconds_per_event(run(alone)); });
  };
  machine.event = measure(Sync::sequential);
  machine.save = std::max(0.0, measure(Sync::optimistic) - machine.event);
  return machine;
}

}  // namespace weft::detail
