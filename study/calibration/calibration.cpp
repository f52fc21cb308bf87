#include "calibration.hpp"

#include <algorithm>
#include <array>
#include <ctime>
#include <vector>

#include "../../affinity/cpus.hpp"
#include "../../sched/transport/port.hpp"
#include "fit.hpp"
#include "rally.hpp"

namespace weft::detail {
namespace {

// On a shared machine a core's speed comes and goes. So whatever is compared is measured in turn.
constexpr int repeats = 9;

class Timings {
 public:
  void add(double value) { values_.insert(std::ranges::upper_bound(values_, value), value); }
  /// The lower quartile: other work only ever adds time.
  [[nodiscard]] double undisturbed() const { return values_[values_.size() / 4]; }

 private:
  std::vector<double> values_;
};

// From workers that never hear from each other to a lone ball, by way of long parcels, short ones and
// rollbacks.
constexpr Rally apart{2048, 6000, 0, 200'000};
constexpr std::array probes{apart,
                            Rally{4096, 12'000, 0.8, 200'000},
                            Rally{512, 3000, 0.3, 150'000},
                            Rally{128, 1500, 0.6, 100'000},
                            Rally{64, 128, 0.2, 40'000},
                            Rally{16, 24, 0.5, 12'000},
                            Rally{4, 4, 0.3, 6000},
                            Rally{2, 1, 1, 4000}};

bool has_two_cpus() { return plan_cpus(0, Pin::compact).capacity >= 2; }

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
  const bool is_parallel = has_two_cpus();
  std::array<Timings, probes.size()> real;
  Timings single_steps;
  Costs costs = calibrate_model({}, {}, [&](const Config& config) {
    for (std::size_t probe = 0; is_parallel && probe < probes.size(); ++probe)
      real[probe].add(time_rally(probes[probe], {.threads = 2}));
    single_steps.add(time_steps({apart.players, apart.balls, 0, 20'000}));
    Result result;
    result.wall_seconds = time_rally(apart, config) * 1e-9;
    return result;
  });
  const double alone = costs.event + costs.save;
  costs.step = std::max(1.0, single_steps.undisturbed() - alone);
  // An undone event is queued again, and so are its anti-message and what that cancels, all on cold paths.
  costs.undo = 2 * alone;
  if (!is_parallel) return costs;

  costs.crowding = alone / 8;  // These are first guesses.
  costs.message = alone / 8;
  costs.latency = costs.parcel = real.back().undisturbed() / 4;
  constexpr std::array unknown{&Costs::crowding, &Costs::message, &Costs::parcel,
                               &Costs::latency,  &Costs::undo,    &Costs::step};
  return fit_costs(costs, unknown, [&](const Costs& tried) {
    std::vector<double> ratios(probes.size());
    std::ranges::transform(probes, real, ratios.begin(), [&](const Rally& probe, const Timings& timings) {
      return time_rally(probe, {.threads = 2, .virtual_machine = VirtualMachine{tried}}) /
             timings.undisturbed();
    });
    return ratios;
  });
}

bool machine_seems_busy() {
  if (!has_two_cpus()) return false;
  const std::clock_t cpu_before = std::clock();
  const Nanoseconds before = wall_clock();
  time_rally({apart.players, apart.balls, 0, 3'000'000}, {.threads = 2});
  const double cpu_seconds = static_cast<double>(std::clock() - cpu_before) / CLOCKS_PER_SEC;
  return cpu_seconds < 1.5 * static_cast<double>(wall_clock() - before) * 1e-9;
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
  Timings sequential;
  Timings optimistic;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    sequential.add(measure(Sync::sequential));
    optimistic.add(measure(Sync::optimistic));
  }
  machine.event = sequential.undisturbed();
  machine.save = std::max(0.0, optimistic.undisturbed() - machine.event);
  return machine;
}

}  // namespace weft::detail
