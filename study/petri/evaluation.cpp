#include "evaluation.hpp"

#include <algorithm>
#include <atomic>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "../../catalog/pooling.hpp"
#include "../../catalog/run_report.hpp"
#include "../../runtime/replications.hpp"
#include "metrics.hpp"

namespace weft::detail::petri {
namespace {

bool should_stop(const EvaluationRequest& request) {
  return request.is_interrupted && request.is_interrupted();
}

Evaluation run_once(const Scenario& scenario, const EvaluationRequest& request) {
  const Metrics metrics = run_net(scenario, request.seed, [&](const NetProgress& progress) {
    constexpr std::size_t long_backlog = 1000;
    if (progress.backlog > long_backlog && request.on_saturation) request.on_saturation();
    if (request.on_progress) request.on_progress(std::min(progress.gvt / scenario.end, 1.0));
    return !should_stop(request);
  });
  return {metrics.was_interrupted, metric_fields(metrics)};
}

std::vector<ReplicationOutcome> run_in_parallel(const Scenario& scenario, const EvaluationRequest& request,
                                                const Config& shared) {
  std::vector<ReplicationOutcome> runs(*request.replications);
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
    Evaluation run =
        run_once(scenario, {own.seed, {}, request.is_interrupted, note_progress, request.on_saturation});
    runs[index] = {own.seed, worker, {}, std::move(run.metrics)};
    runs[index].result.workers.resize(1);
    runs[index].result.reason = run.was_interrupted ? StopReason::interrupted : StopReason::end_time;
    return !should_stop(request);
  });
  runs.resize(begun);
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

Field stop_reason(bool was_interrupted) {
  return {"stop_reason", std::string(was_interrupted ? "interrupted" : "end_time")};
}

Fields replication_fields(const ReplicationReport& report) {
  List runs;
  for (const ReplicationOutcome& run : report.runs) {
    Fields fields{{"seed", run.seed},
                  {"seed_text", std::to_string(run.seed)},
                  stop_reason(run.result.reason == StopReason::interrupted)};
    fields.insert(fields.end(), run.results.begin(), run.results.end());
    runs.emplace_back(std::move(fields));
  }
  return {{"finished", std::uint64_t{report.finished}},
          {"estimates", estimate_fields(report.estimates)},
          {"runs", std::move(runs)}};
}

}  // namespace

Evaluation evaluate(const Scenario& scenario, const EvaluationRequest& request) {
  if (!request.replications) return run_once(scenario, request);
  const Settings settings{
      .config = resolve_replications({.lps = 1, .seed = request.seed}, *request.replications),
      .replications = request.replications};
  Outcome pooled = pool(run_in_parallel(scenario, request, settings.config), settings, 0);
  ReplicationReport& report = *pooled.replications;
  report.estimates = estimates_of_metrics(report.estimates);
  if (report.finished == 0) pooled.results = report.runs.front().results;
  return {report.finished < *request.replications, std::move(pooled.results), std::move(report)};
}

Fields evaluation_fields(const Evaluation& evaluation) {
  Fields fields{stop_reason(evaluation.was_interrupted)};
  fields.insert(fields.end(), evaluation.metrics.begin(), evaluation.metrics.end());
  if (evaluation.replications) fields.push_back({"replications", replication_fields(*evaluation.replications)});
  return fields;
}

}  // namespace weft::detail::petri
