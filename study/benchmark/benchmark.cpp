#include "benchmark.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "../../affinity/cpu_order.hpp"
#include "../../affinity/cpu_sets.hpp"
#include "../../catalog/run_report.hpp"
#include "../result_files.hpp"
#include "../score.hpp"
#include "benchmark_description.hpp"

namespace weft::detail {
namespace {

// The benchmark ends early once the intervals of both scores are this narrow.
constexpr double wanted_score_precision = 0.01;

double seconds_for_each_run(const BenchmarkLength& length, std::size_t points) {
  constexpr double overhead = 0.02;  // For `init` and the first stage.
  constexpr double shortest = 0.02;
  constexpr double longest = 0.4;  // More rounds narrow an interval better than longer runs do.
  const double share = length.seconds / static_cast<double>(points * (length.expected_rounds + 1));
  return std::round(1000 * std::clamp(share - overhead, shortest, longest)) / 1000;
}

void add_if_new(Axis& axis, const std::string& text) {
  if (std::ranges::count(axis.texts, text) == 0) axis.texts.push_back(text);
}

List scored_point_list(const StudyResults& study, const std::vector<std::size_t>& points) {
  List list;
  for (const std::size_t index : points) {
    const StudyPoint& point = study.points[index];
    if (point.runs.empty()) continue;
    list.emplace_back(Fields{{"threads", std::uint64_t{point.settings.config.threads}},
                             {"cpus", cpu_set_of(point)},
                             {"event_rate", point.mean_rate.value},
                             {"low", point.mean_rate.low},
                             {"high", point.mean_rate.high},
                             {"point", std::uint64_t{index}}});
  }
  return list;
}

}  // namespace

std::vector<BenchmarkSetting> benchmark_settings(const Topology& machine) {
  std::vector<BenchmarkSetting> settings;
  for (unsigned threads = 2; threads < machine.workers; threads *= 2) settings.push_back({"all", threads});
  settings.push_back({"all", machine.workers});
  for (const CpuSet set : distinct_cpu_sets(machine)) {
    const std::vector<int> cpus = cpus_in(set, machine);
    const unsigned threads =
        set == CpuSet::smt ? static_cast<unsigned>(cpus.size()) : cores_within(machine.cpus, cpus);
    if (threads <= machine.capacity) settings.push_back({word_for(enumerator_name(set)), threads});
  }
  if (machine.capacity > machine.workers) settings.push_back({"all", machine.capacity});
  return settings;
}

Benchmark plan_benchmark(const std::vector<BenchmarkWorkload>& workloads, const BenchmarkLength& length,
                         SweepRequest request) {
  const std::vector<BenchmarkSetting> settings = benchmark_settings(topology());
  Axis names{"workload", {}};
  Axis cpus{"cpus", {}};
  Axis threads{"threads", {}};
  for (const BenchmarkWorkload& workload : workloads) names.texts.push_back(workload.name);
  for (const BenchmarkSetting& setting : settings) {
    add_if_new(cpus, setting.cpus);
    add_if_new(threads, std::to_string(setting.threads));
  }
  request.axes = {names, cpus, threads};
  request.includes = [&](const Settings& combination) {
    return std::ranges::count(settings, BenchmarkSetting{combination.cpus, combination.config.threads}) > 0;
  };
  request.repeat = length.least_rounds;
  request.stopping_rule.seconds = length.seconds;
  request.stopping_rule.is_precise = [](const StudyResults& study) {
    const Scores scores = scores_of(study);
    return scores.single_core.relative_width() <= wanted_score_precision &&
           scores.all_cores.relative_width() <= wanted_score_precision;
  };
  ModelDescription model =
      describe_benchmark(workloads, seconds_for_each_run(length, workloads.size() * (settings.size() + 1)));
  Plan plan = plan_sweep(model, request);
  plan.study.workloads_version = workloads_version;
  plan.identity.noun = "benchmark or study";
  // These come right after the model, so that a folder is refused for them and not for what follows from them.
  plan.identity.fields.insert(plan.identity.fields.begin() + 1,
                              {{"version of the workloads", workloads_version}, {"length", length.seconds}});
  return {std::move(model), std::move(plan)};
}

std::string benchmark_json(const ModelDescription& model, const StudyResults& study) {
  List workloads;
  for (const ScoredWorkload& workload : scored_workloads(study)) {
    const std::optional<Result>& warm_up = study.points[workload.base].profile;
    workloads.emplace_back(Fields{{"name", workload.name},
                                  {"checksum", warm_up ? Value(checksum_text(warm_up->checksum)) : Value()},
                                  {"points", scored_point_list(study, workload.curve)},
                                  {"cpu_sets", scored_point_list(study, workload.cpu_sets)}});
  }
  const Scores scores = scores_of(study);
  Fields fields = results_fields(model, study);
  fields.insert(fields.begin() + 1, {{"workloads_version", study.workloads_version},
                                     {"single_core", interval_fields(scores.single_core)},
                                     {"all_cores", interval_fields(scores.all_cores)},
                                     {"workloads", std::move(workloads)}});
  return to_json(fields) + "\n";
}

}  // namespace weft::detail
