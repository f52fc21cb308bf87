#include "evaluation.hpp"

#include <algorithm>
#include <atomic>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "../../base/enumerators.hpp"
#include "../../catalog/pooling.hpp"
#include "../../catalog/run_report.hpp"
#include "../../runtime/replications.hpp"

namespace weft::detail::petri {
namespace {

bool should_stop(const EvaluationRequest& request) {
  return request.is_interrupted && request.is_interrupted();
}

Evaluation run_once(const Scenario& scenario, const EvaluationRequest& request) {
  const Metrics metrics = run_net(scenario, request.seed, [&](Time gvt) {
    if (request.on_progress) request.on_progress(std::min(gvt / scenario.end, 1.0));
    return !should_stop(request);
  });
  return {.end = metrics.end, .metrics = metric_fields(metrics), .run_ends = {metrics.end}};
}

// Also fills `ends`. For `pool`, a run that did not finish counts as interrupted.
std::vector<ReplicationOutcome> run_in_parallel(const Scenario& scenario, const EvaluationRequest& request,
                                                const Config& shared, std::vector<RunEnd>& ends) {
  std::vector<ReplicationOutcome> runs(*request.replications);
  ends.resize(runs.size());
  std::atomic<std::size_t> begun{0};
  for_each_replication(shared, runs.size(), [&](std::size_t index, unsigned worker, const Config& own) {
    ++begun;
    // Only the first thread reports progress, since the others run at about the same speed.
    const auto note_progress = [&](double share) {
      if (worker != 0 || !request.on_progress) return;
      const auto concurrent = static_cast<double>(std::min<std::size_t>(shared.threads, runs.size() - index));
      request.on_progress((static_cast<double>(index) + share * concurrent) / static_cast<double>(runs.size()));
    };
    note_progress(0);
    Evaluation run = run_once(scenario, {own.seed, {}, request.is_interrupted, note_progress});
    runs[index] = {own.seed, worker, {}, std::move(run.metrics)};
    runs[index].result.workers.resize(1);
    runs[index].result.reason = run.end == RunEnd::end_time ? StopReason::end_time : StopReason::interrupted;
    ends[index] = run.end;
    return !should_stop(request);
  });
  runs.resize(begun);
  ends.resize(begun);
  return runs;
}

// `pool` treats the metrics as a model's results, so its prefix is removed here.
std::map<std::string, Estimate> estimates_of_metrics(const std::map<std::string, Estimate>& pooled) {
  constexpr std::string_view prefix = "results.";
  std::map<std::string, Estimate> estimates;
  for (const auto& [path, estimate] : pooled) {
    if (path.starts_with(prefix)) estimates[path.substr(prefix.size())] = estimate;
  }
  return estimates;
}

Field stop_reason(RunEnd end) { return {"stop_reason", std::string(enumerator_name(end))}; }

Fields replication_fields(const Evaluation& evaluation) {
  const ReplicationReport& report = *evaluation.replications;
  List runs;
  for (const ReplicationOutcome& run : report.runs) {
    Fields fields{{"seed", run.seed},
                  {"seed_text", std::to_string(run.seed)},
                  stop_reason(evaluation.run_ends.at(runs.size()))};
    fields.insert(fields.end(), run.results.begin(), run.results.end());
    runs.emplace_back(std::move(fields));
  }
  return {{"finished", std::uint64_t{report.finished}},
          {"abandoned", std::uint64_t{evaluation.abandoned_runs()}},
          {"estimates", estimate_fields(report.estimates)},
          {"runs", std::move(runs)}};
}

}  // namespace

std::size_t Evaluation::abandoned_runs() const { return std::ranges::count(run_ends, RunEnd::abandoned); }

Evaluation evaluate(const Scenario& scenario, const EvaluationRequest& request) {
  if (!request.replications) return run_once(scenario, request);
  const Settings settings{
      .config = resolve_replications({.lps = 1, .seed = request.seed}, *request.replications),
      .replications = request.replications};
  std::vector<RunEnd> ends;
  Outcome pooled = pool(run_in_parallel(scenario, request, settings.config, ends), settings, 0);
  ReplicationReport& report = *pooled.replications;
  report.estimates = estimates_of_metrics(report.estimates);
  if (report.finished == 0) pooled.results = report.runs.front().results;
  Evaluation evaluation{RunEnd::end_time, std::move(pooled.results), std::move(report), std::move(ends)};
  const std::size_t abandoned = evaluation.abandoned_runs();
  if (abandoned > 0) evaluation.end = RunEnd::abandoned;
  if (evaluation.replications->finished + abandoned < *request.replications)
    evaluation.end = RunEnd::interrupted;
  return evaluation;
}

Fields evaluation_fields(const Evaluation& evaluation) {
  Fields fields{stop_reason(evaluation.end)};
  fields.insert(fields.end(), evaluation.metrics.begin(), evaluation.metrics.end());
  if (evaluation.replications) fields.push_back({"replications", replication_fields(evaluation)});
  return fields;
}

}  // namespace weft::detail::petri
