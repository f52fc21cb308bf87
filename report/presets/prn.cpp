// The experiment of Srinivasan and Reynolds (1993), and what they expect of larger systems.
#include <fmt/format.h>

#include <algorithm>

#include "preset_runner.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

constexpr unsigned network_cores = 1;  // For the thread that emulates the reduction network.

// A period this short is interpreted as the time of one stage of the network. The paper's prototype takes 150
// ns.
constexpr const char* hardware_prn = "--gvt prn --gvt-period 0.00015";

// The paper's events take a thousand times as long as its GVT lag. Their durations are random, because
// otherwise the workers would stay in lockstep, and all use the network at the same moment.
std::vector<Result> run_busy_work(PresetRunner& runner, unsigned workers, double end, const std::string& gvt) {
  const double event_cost = runner.scaled(10'000'000, 10'000);
  return runner.run_seeds(
      fmt::format("--lps {0} --events-per-lp 4 --remote 0.5 --throttle none --end {1} --threads {0} {2}",
                  workers, end, gvt),
      {}, [&](Config& config) {
        config.profile = true;
        config.virtual_machine =
            VirtualMachine{{.event = event_cost, .step = 1000, .latency = 10'000, .line = 0}};
        vary_event_costs(config);
      });
}

double lag_microseconds(const Result& run) { return 1e6 * run.gvt.seconds_per_round; }

Evidence measure_hardware_lag(PresetRunner& runner) {
  const unsigned most = runner.scaled(256, 12);
  LineChart chart{"GVT lag in real time (predicted)", "Workers", "Microseconds", {{"PRN"}}};
  const auto lag_with = [&](unsigned workers, double end) {
    Sample lag = sample_of(run_busy_work(runner, workers, end, hardware_prn), lag_microseconds);
    chart.series.front().points.push_back(chart_point(workers, lag));
    return lag;
  };
  const Sample eight = lag_with(8, 8);
  lag_with(std::max(10U, most / 4), 2);
  const Sample widest = lag_with(most, 2);
  return {.claims = {{"section 4.1", "With eight processors a change reaches GVT within about 10 µs.",
                      fmt::format("The network takes {}.", spread_text(eight, " µs")),
                      "the network takes under 10 µs", is_below(eight, 10)},
                     {"section 4.2", "With a few hundred processors the lag keeps its order of magnitude.",
                      fmt::format("With {} workers it is {}, or {} times as long.", most,
                                  spread_text(widest, " µs"), spread_text(widest / eight)),
                      "the lag is under ten times that with eight workers", is_below(widest / eight, 10)}},
          .notes = {"The network runs at the speed of the paper's prototype, 150 ns for a stage, and never "
                    "sleeps. So the lag comes only from the reductions and the handshakes, and one handshake "
                    "is in progress at a time. The lag is measured from when the network was last idle.",
                    "Each worker has one LP, half the events are remote, and an event takes 0 to 20 ms. The "
                    "auxiliary processors keep up with the network. The paper also charges time for their "
                    "instructions, but does not say how much."},
          .charts = {chart}};
}

Evidence compare_lags(PresetRunner& runner) {
  const std::vector<std::string> names{"prn", "wait-free", "fa", "uml", "lb-ebt"};
  LineChart chart{"GVT lag in events (predicted)", "--gvt", "Events", {{"lag"}}, names};
  std::vector<Sample> lags;
  for (const std::string& name : names) {
    const std::string gvt = lags.empty() ? hardware_prn : fmt::format("--gvt {} --gvt-period 0 --bulk 1", name);
    const Sample lag =
        sample_of(run_busy_work(runner, 8, 8, gvt), [](const Result& run) { return run.gvt.lag_events; });
    chart.series.front().points.push_back(chart_point(static_cast<double>(lags.size()), lag));
    lags.push_back(lag);
  }
  const Sample nearest = least_of({lags.begin() + 1, lags.end()});
  return {
      .claims = {{"section 1.3", "PRN's GVT lags less than that of algorithms which involve the workers.",
                  fmt::format("On 8 workers its lag in events, compared with the best of the others, is {}.",
                              contrast_text(lags[0], nearest)),
                  "every other algorithm lags by more", exceeds(nearest, lags[0])}},
      .notes = {"The same model and network. The other algorithms start each round as soon as they can."},
      .charts = {chart}};
}

unsigned workers_beside_network(const PresetRunner& runner) {
  return std::clamp(runner.machine().usable_cores - network_cores, 1U, 8U);
}

std::string prn_workload(const PresetRunner& runner) {
  return fmt::format("--lps {} --end 8 --threads {}", runner.scaled(16'384, 64),
                     workers_beside_network(runner));
}

Evidence measure_thread_lag(PresetRunner& runner) {
  const Readings runs(
      runner.sweep(prn_workload(runner) + " --gvt prn --gvt-period 0.02,0.08,0.25", network_cores));
  const std::vector<Sample> lags = runs.along("", runs.of.round_time);
  return {.claims = {{"section 4.1",
                      "A real network should bring a change into GVT within a few tens of microseconds.",
                      fmt::format("The thread that emulates the network takes {} if it sleeps for 20 µs at a "
                                  "time, and {} if it sleeps for 250 µs.",
                                  spread_text(lags.front(), " µs"), spread_text(lags.back(), " µs")),
                      "the hardware takes under 50 µs",
                      cannot_tell("a thread's lag is determined by how long it sleeps")}},
          .charts = {runs.chart({"GVT lag in real time", "Microseconds", runs.of.round_time.read})}};
}

Evidence measure_cost_to_workers(PresetRunner& runner) {
  const unsigned workers = workers_beside_network(runner);
  const Readings runs(runner.sweep(prn_workload(runner) + " --gvt prn,wait-free", network_cores));
  const std::vector<Sample> rates = runs.along("", runs.of.rate);
  const Sample ratios = rates[0] / rates[1];
  std::vector<Verdict> parts{is_above(ratios, 0.95)};
  if (workers == 1)
    parts.push_back(cannot_tell("a single worker has no messages to report, and two workers need three cores"));
  return {.claims = {{"section 5", "The workers get GVT at next to no cost.",
                      fmt::format("With --threads {} the rate is {} than under wait-free GVT.", workers,
                                  change_text(ratios)),
                      "the rate is no more than 5% lower, with at least two workers", all_hold(parts)}},
          .notes = {"The network's thread has a core of its own, which wait-free GVT could give to a worker. A "
                    "prediction cannot test this claim, because it charges nothing for a worker's reports to "
                    "the network."},
          .charts = {runs.chart(runs.of.rate)}};
}

}  // namespace

Preset prn_preset() {
  return {"prn",
          "How far the GVT of the parallel reduction network lags",
          "Srinivasan and Reynolds (1993)",
          {{"Lag at the hardware's speed", measure_hardware_lag},
           {"Against the other algorithms", compare_lags},
           {"Lag on this machine's cores", measure_thread_lag},
           {"Cost to the workers", measure_cost_to_workers}}};
}

}  // namespace weft::detail
