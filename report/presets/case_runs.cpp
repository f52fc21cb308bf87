#include "case_runs.hpp"

#include <fmt/format.h>

#include "../../study/petri/metrics.hpp"
#include "cpu_and_disk.hpp"

namespace weft::detail {
namespace {

unsigned case_seeds(const PresetRunner& runner) { return runner.scaled(20, 2); }

void add_run(StationCounts& counts, std::uint64_t rollbacks, std::uint64_t messages,
             std::uint64_t anti_messages) {
  counts.rollbacks.values.push_back(static_cast<double>(rollbacks));
  counts.messages.values.push_back(static_cast<double>(messages));
  counts.anti_messages.values.push_back(static_cast<double>(anti_messages));
}

}  // namespace

Sample CaseRuns::total(Sample StationCounts::* count) const {
  Sample sum = stations[0].*count;
  for (std::size_t run = 0; run < sum.values.size(); ++run)
    sum.values[run] += (stations[1].*count).values.at(run);
  return sum;
}

CaseRuns run_on_net(PresetRunner& runner, const petri::Scenario& scenario) {
  runner.note_prediction();
  CaseRuns runs;
  for (unsigned seed = 1; seed <= case_seeds(runner); ++seed) {
    const petri::Metrics metrics = run_net(scenario, seed);
    if (metrics.end == petri::RunEnd::abandoned) {
      ++runs.runaways;
      continue;
    }
    for (std::size_t station = 0; station < metrics.processes.size(); ++station) {
      const petri::ProcessMetrics& process = metrics.processes[station];
      add_run(runs.stations.at(station), process.rollbacks, process.messages, process.anti_messages);
    }
    runs.seconds.values.push_back(metrics.seconds);
    runs.committed_events.push_back(metrics.firings.at("commit"));
  }
  return runs;
}

CaseRuns run_on_scheduler(PresetRunner& runner, const petri::Scenario& scenario, const std::string& options,
                          bool has_batches) {
  ModelDescription model = describe_on_virtual_machine(scenario);
  if (!has_batches) model.defaults.config.make_throttle = make_unbatched_policy;
  const RunParameters parameters{{"disk_service", scenario.network.at(1).service}, {"batches", has_batches}};
  CaseRuns runs;
  for (unsigned seed = 1; seed <= case_seeds(runner); ++seed) {
    const Result result =
        runner.run(model, fmt::format("{} --end {} --seed {}", options, scenario.end, seed), parameters);
    for (std::size_t station = 0; station < result.workers.size(); ++station) {
      const Blocks& blocks = result.workers[station].blocks;
      add_run(runs.stations.at(station), blocks.rollback, blocks.send_message, blocks.send_anti);
    }
    runs.seconds.values.push_back(result.wall_seconds);
    runs.committed_events.push_back(result.committed_events);
    if (seed == 1) runs.first_workers = result.workers;
  }
  return runs;
}

}  // namespace weft::detail
