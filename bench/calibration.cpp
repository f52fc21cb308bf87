#include "weft/bench/calibration.hpp"

#include <algorithm>
#include <array>
#include <vector>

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

// On a shared machine a core's speed comes and goes. So whatever is compared is measured in turn, and by
// medians.
constexpr int repeats = 9;

class Samples {
 public:
  void add(double value) { values_.insert(std::ranges::upper_bound(values_, value), value); }
  [[nodiscard]] double median() const { return values_[values_.size() / 2]; }

 private:
  std::vector<double> values_;
};

double nanoseconds_per_event(const Result& result) {
  return result.wall_seconds * 1e9 / static_cast<double>(std::max<std::uint64_t>(1, result.committed_events));
}

double time_rally(const Rally& rally, Config config) {
  config.lps = rally.players;
  const Time end = static_cast<double>(rally.passes) / rally.balls;
  Simulation simulation(rally, config);
  // Starting threads and touching memory would be a large part of so short a run.
  const Result warm = simulation.run_until(end / 3);
  Result result = simulation.run_until(end);
  result.wall_seconds -= warm.wall_seconds;
  result.committed_events -= warm.committed_events;
  return nanoseconds_per_event(result);
}

// A rally whose speed on two threads depends above all on one cost.
class Probe {
 public:
  Probe(double Costs::* cost, const Rally& rally) : cost_(cost), rally_(rally) {}

  void measure() { real_.add(time_rally(rally_, {.threads = 2})); }

  [[nodiscard]] double real() const { return real_.median(); }

  // Sets the cost so that the virtual machine takes as long as the real one did. Time is about linear in it.
  void fit(Costs& costs) const {
    const double present = costs.*cost_;
    const double at_present = simulate(costs);
    const double step = present / 2 + costs.event / 8;
    costs.*cost_ = present + step;
    const double slope = (simulate(costs) - at_present) / step;
    costs.*cost_ =
        slope > 0 ? std::clamp(present + (real() - at_present) / slope, 0.0, present + 8 * step) : present;
  }

 private:
  [[nodiscard]] double simulate(const Costs& costs) const {
    return time_rally(rally_, {.threads = 2, .virtual_machine = VirtualMachine{costs}});
  }

  double Costs::* cost_;
  Rally rally_;
  Samples real_;
};

double time_steps(const Rally& rally) {
  struct OneAtATime final : ThrottlePolicy {
    Allowance allow(const WorkerView& /*view*/) override { return {1}; }
  };
  Config config{.threads = 1};
  config.make_throttle = [] { return std::make_unique<OneAtATime>(); };
  return time_rally(rally, config);
}

}  // namespace

Costs calibrate_machine() {
  constexpr Rally apart{2048, 6000, 0, 400'000};
  const bool has_two_cpus = plan_cpus(0, Pin::compact).capacity >= 2;
  std::array probes{Probe(&Costs::crowding, apart), Probe(&Costs::message, {4096, 12'000, 0.8, 400'000}),
                    Probe(&Costs::parcel, {128, 1500, 0.4, 250'000}), Probe(&Costs::latency, {2, 1, 1, 8000})};
  Samples single_steps;
  Costs costs = calibrate_model({}, {}, [&](const Config& config) {
    if (has_two_cpus) std::ranges::for_each(probes, &Probe::measure);
    single_steps.add(time_steps({apart.players, apart.balls, 0, 20'000}));
    Result result;
    result.wall_seconds = time_rally(apart, config) * 1e-9;
    return result;
  });
  const double alone = costs.event + costs.save;
  costs.step = std::max(1.0, single_steps.median() - alone);
  // An undone event is queued again, and so are its anti-message and what that cancels, all on cold paths.
  costs.undo = 2 * alone;
  for (int round = 0; has_two_cpus && round < 3; ++round) {  // Each cost has some effect on the other probes.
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
  Samples sequential;
  Samples optimistic;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    sequential.add(measure(Sync::sequential));
    optimistic.add(measure(Sync::optimistic));
  }
  machine.event = sequential.median();
  machine.save = std::max(0.0, optimistic.median() - machine.event);
  return machine;
}

}  // namespace weft::detail
