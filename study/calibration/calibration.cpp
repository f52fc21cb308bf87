#include "calibration.hpp"

#include <algorithm>
#include <array>
#include <ctime>
#include <vector>

#include "../../affinity/cpus.hpp"
#include "../../sched/transport/port.hpp"
#include "crossing.hpp"
#include "fit.hpp"
#include "ping_pong.hpp"

namespace weft::detail {
namespace {

// On a shared machine a core's speed fluctuates. So the things that are compared are measured alternately.
constexpr int repeats = 9;

class Timings {
 public:
  void add(double value) { values_.insert(std::ranges::upper_bound(values_, value), value); }
  /// The lower quartile: other work only ever adds time.
  [[nodiscard]] double undisturbed() const { return values_[values_.size() / 4]; }

 private:
  std::vector<double> values_;
};

constexpr PingPong apart{2048, 6000, 0, 200'000};
// Workloads that range from long parcels to many rollbacks.
constexpr std::array probes{PingPong{4096, 12'000, 0.8, 200'000}, PingPong{512, 3000, 0.5, 150'000},
                            PingPong{128, 1500, 0.6, 100'000},    PingPong{64, 128, 0.2, 40'000},
                            PingPong{16, 24, 0.5, 12'000},        PingPong{4, 4, 0.3, 6000}};

bool has_two_cpus() { return plan_cpus(0, Pin::compact).capacity >= 2; }

double time_steps(const PingPong& ping_pong) {
  struct OneAtATime final : ThrottlePolicy {
    Allowance allow(const WorkerView& /*view*/) override { return {1}; }
  };
  Config config{.threads = 1};
  config.make_throttle = [] { return std::make_unique<OneAtATime>(); };
  return time_ping_pong(ping_pong, config);
}

// The measurements that need two cores.
class PairTimings {
 public:
  void measure() {
    line_.add(time_line());
    const ParcelTimes one = time_parcel();
    parcel_.add(one.handling);
    one_way_.add(one.one_way);
    std::array<double, 2> together{};
    on_two_cores([&](unsigned side) { together[side] = time_ping_pong(apart, {.sync = Sync::sequential}); });
    crowded_.add(std::ranges::max(together));
    for (std::size_t probe = 0; probe < probes.size(); ++probe)
      probes_[probe].add(time_ping_pong(probes[probe], {.threads = 2}));
  }

  [[nodiscard]] Costs complete(Costs costs) const {
    costs.line = line_.undisturbed();
    costs.parcel = std::max(0.0, parcel_.undisturbed());
    costs.latency = std::max(0.0, one_way_.undisturbed() - costs.parcel);
    costs.crowding = std::max(0.0, crowded_.undisturbed() - costs.event);
    // Routing an event and undoing one cannot be measured separately, so they are fitted to what the other
    // costs leave unexplained.
    costs.message = costs.event / 4;
    return fit_costs(costs, std::array{&Costs::message, &Costs::undo}, [&](const Costs& tried) {
      std::vector<double> ratios(probes.size());
      std::ranges::transform(probes, probes_, ratios.begin(), [&](const PingPong& probe, const Timings& real) {
        return time_ping_pong(probe, {.threads = 2, .virtual_machine = VirtualMachine{tried}}) /
               real.undisturbed();
      });
      return ratios;
    });
  }

 private:
  Timings line_;
  Timings parcel_;
  Timings one_way_;
  Timings crowded_;
  std::array<Timings, probes.size()> probes_;
};

}  // namespace

Costs calibrate_machine() {
  const bool is_parallel = has_two_cpus();
  PairTimings pair;
  Timings single_steps;
  Costs costs = calibrate_model({}, {}, [&](const Config& config) {
    if (is_parallel) pair.measure();
    single_steps.add(time_steps({apart.lps, apart.tokens, 0, 20'000}));
    Result result;
    result.wall_seconds = time_ping_pong(apart, config) * 1e-9;
    return result;
  });
  const double alone = costs.event + costs.save;
  costs.step = std::max(1.0, single_steps.undisturbed() - alone);
  // An undone event is queued again, and so are its anti-message and what that cancels, all on cold paths.
  costs.undo = 2 * alone;
  return is_parallel ? pair.complete(costs) : costs;
}

bool machine_seems_busy() {
  if (!has_two_cpus()) return false;
  const std::clock_t cpu_before = std::clock();
  const Nanoseconds before = wall_clock();
  time_ping_pong({apart.lps, apart.tokens, 0, 3'000'000}, {.threads = 2});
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
