#include "weft/bench/calibration.hpp"

#include <algorithm>
#include <array>

#include "weft/affinity/cpus.hpp"
#include "weft/weft.hpp"

namespace weft::detail {
namespace {

// Balls that are passed on after a uniform delay, a share of them to the other half of the LPs.
struct Rally {
  struct State {};
  struct Event {};

  LpId players;
  std::uint32_t balls;
  double crossing;
  std::uint32_t passes;  // In all, about.

  void init(State& /*state*/, Context<Rally>& ctx) const {
    for (LpId ball = ctx.self(); ball < balls; ball += players)
      ctx.send(ctx.self(), ctx.random().uniform(), {});
  }
  void handle(State& /*state*/, const Event& /*event*/, Context<Rally>& ctx) const {
    const LpId half = players / 2;
    const bool to_upper_half = (ctx.self() >= half) != ctx.random().bernoulli(crossing);
    const LpId to = (to_upper_half ? half : 0) + ctx.random().below(half);
    ctx.send(to, ctx.random().uniform(0, 2), {});
  }
};

// Noise only ever adds time, and on a shared machine it comes and goes. The best of several runs is the
// steadiest figure, so predictions are for the machine at its calmest.
constexpr int repeats = 7;

double best_of_several(const std::function<double()>& measure) {
  double best = never;
  for (int repeat = 0; repeat < repeats; ++repeat) best = std::min(best, measure());
  return best;
}

double nanoseconds_per_event(const Result& result) {
  return result.wall_seconds * 1e9 / static_cast<double>(std::max<std::uint64_t>(1, result.committed_events));
}

double time_rally(const Rally& rally, Config config) {
  config.lps = rally.players;
  return nanoseconds_per_event(
      Simulation(rally, config).run_until(static_cast<double>(rally.passes) / rally.balls));
}

// A rally whose speed on two threads depends above all on one cost.
class Probe {
 public:
  Probe(double Costs::* cost, const Rally& rally) : cost_(cost), rally_(rally) {}

  void measure() { real_ = std::min(real_, time_rally(rally_, {.threads = 2})); }

  [[nodiscard]] double real() const { return real_; }

  // Sets the cost so that the virtual machine takes as long as the real one did. Time is about linear in it.
  void fit(Costs& costs) const {
    const double present = costs.*cost_;
    const double at_present = simulate(costs);
    const double step = present / 2 + costs.event / 8;
    costs.*cost_ = present + step;
    const double slope = (simulate(costs) - at_present) / step;
    costs.*cost_ =
        slope > 0 ? std::clamp(present + (real_ - at_present) / slope, 0.0, present + 8 * step) : present;
  }

 private:
  [[nodiscard]] double simulate(const Costs& costs) const {
    return time_rally(rally_, {.threads = 2, .virtual_machine = VirtualMachine{costs}});
  }

  double Costs::* cost_;
  Rally rally_;
  double real_ = never;
};

double time_steps(const Rally& rally) {
  struct OneAtATime final : ThrottlePolicy {
    Allowance allow(const WorkerView& /*view*/) override { return {1}; }
  };
  Config config{.threads = 1};
  config.make_throttle = [] { return std::make_unique<OneAtATime>(); };
  return best_of_several([&] { return time_rally(rally, config); });
}

}  // namespace

Costs calibrate_machine() {
  constexpr Rally apart{2048, 6000, 0, 400'000};
  Costs costs = calibrate_model({}, {}, [&](const Config& config) {
    Result result;
    result.wall_seconds = time_rally(apart, config) * 1e-9;
    return result;
  });
  const double alone = costs.event + costs.save;
  costs.step = std::max(1.0, time_steps({apart.players, apart.balls, 0, 30'000}) - alone);
  // An undone event is queued again, and so are its anti-message and what that cancels, all on cold paths.
  costs.undo = 2 * alone;
  if (plan_cpus(0, Pin::compact).capacity < 2) return costs;

  std::array probes{Probe(&Costs::crowding, apart), Probe(&Costs::message, {4096, 12'000, 0.8, 400'000}),
                    Probe(&Costs::parcel, {128, 1500, 0.4, 250'000}), Probe(&Costs::latency, {2, 1, 1, 8000})};
  for (int repeat = 0; repeat < 2 * repeats; ++repeat) std::ranges::for_each(probes, &Probe::measure);
  for (int round = 0; round < 3; ++round) {  // Each cost has some effect on the other probes.
    for (const Probe& probe : probes) {
      probe.fit(costs);
      // Noise can make the fit book it all to messages. But a parcel is a good part of a lone ball's round.
      costs.parcel = std::max(costs.parcel, probes.back().real() / 5);
    }
  }
  return costs;
}

Costs calibrate_model(Costs machine, const Config& config, const std::function<Result(const Config&)>& run) {
  Config alone = config;
  alone.threads = 1;
  alone.profile = false;
  alone.virtual_machine.reset();
  const auto measure = [&](Sync sync) {
    alone.sync = sync;
    return nanoseconds_per_event(run(alone));
  };
  machine.event = never;
  const double speculative = best_of_several([&] {
    machine.event = std::min(machine.event, measure(Sync::sequential));
    return measure(Sync::optimistic);
  });
  machine.save = std::max(0.0, speculative - machine.event);
  return machine;
}

}  // namespace weft::detail
