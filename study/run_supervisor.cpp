#include "run_supervisor.hpp"

#include <fmt/format.h>

#include <memory>

#include <weft/api/errors.hpp>
#include "../affinity/mask.hpp"
#include "../catalog/explained_run.hpp"
#include "../catalog/replicated.hpp"
#include "cpus.hpp"

namespace weft::detail {
namespace {

std::vector<int> cpus_used_by(const Result& result) {
  std::vector<int> cpus;
  for (const WorkerResult& worker : result.workers) {
    if (!worker.cpu) return this_thread_mask();
    cpus.push_back(*worker.cpu);
  }
  return cpus;
}

}  // namespace

Outcome RunSupervisor::execute(const Run& run, const Settings& settings) {
  if (is_interrupted()) throw SweepInterrupted();
  begin(run);
  const std::vector<int>& cpus = run.recipe.cpus;
  const ScopedCpus scope(cpus);
  const std::unique_ptr<AnySimulation> simulation = make_simulation(run.recipe.factory, settings);
  Outcome outcome;
  const NoiseCounters before = read_noise_counters();
  supervise(run, *simulation, [&] { outcome = simulation->execute(); });
  if (scope.is_in_effect() && cpus.size() == 1) {
    for (WorkerResult& worker : outcome.result.workers) worker.cpu = cpus.front();
  }
  noise_ = noise_between(before, read_noise_counters(), simulation->settings().config.threads,
                         cpus_used_by(outcome.result));
  return outcome;
}

Explanation RunSupervisor::explain(const Run& run, std::vector<unsigned> threads) {
  begin(run);
  ExplainedRun explained(run.recipe.factory, run.recipe.settings, std::move(threads));
  Explanation explanation;
  supervise(run, explained.simulation(), [&] { explanation = explained.execute(); });
  return explanation;
}

void RunSupervisor::begin(const Run& run) {
  began_ = Clock::now();
  show_(run.activity, 0);
}

void RunSupervisor::supervise(const Run& run, AnySimulation& simulation, const std::function<void()>& work) {
  const Time end = simulation.settings().end.value_or(0);
  bool is_cut_short = false;
  simulation.on_progress([&](const Progress& progress) {
    is_cut_short = is_cut_short || is_interrupted();
    if (is_cut_short || elapsed() > run.most_seconds) simulation.interrupt();
    if (const auto warning = alarm_.warning_for(progress); warning && hooks_.on_note) hooks_.on_note(*warning);
    show_(run.activity, end > 0 ? progress.gvt / end : 0);
  });
  try {
    work();
    if (is_cut_short) throw SweepInterrupted();
  } catch (const ModelError& error) {
    throw ModelError(fmt::format("with {}: {}", run.setting, error.what()), error.lp(), error.time());
  } catch (const MemoryError& error) {
    throw MemoryError(fmt::format("with {}: {}", run.setting, error.what()));
  }
}

}  // namespace weft::detail
