#include "pooling.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "../runtime/replications.hpp"

namespace weft::detail {
namespace {

using NumberVisitor = std::function<void(const std::string& path, double number, Value& value)>;

// A path has a form such as "results.stations.0.utilization".
void visit_numbers(Value& value, const std::string& path, const NumberVisitor& visit) {
  if (const auto* count = std::get_if<std::uint64_t>(&value)) {
    visit(path, static_cast<double>(*count), value);
  } else if (const auto* negative = std::get_if<std::int64_t>(&value)) {
    visit(path, static_cast<double>(*negative), value);
  } else if (const auto* real = std::get_if<double>(&value)) {
    visit(path, *real, value);
  } else if (auto* fields = std::get_if<Fields>(&value)) {
    for (Field& field : *fields) visit_numbers(field.value, path + "." + field.key, visit);
  } else if (auto* list = std::get_if<List>(&value)) {
    for (std::size_t index = 0; index < list->size(); ++index)
      visit_numbers((*list)[index], path + "." + std::to_string(index), visit);
  }
}

void visit_results(Fields& results, const NumberVisitor& visit) {
  for (Field& field : results) visit_numbers(field.value, "results." + field.key, visit);
}

void add_sequential_counters(Counters& total, const Counters& part) {
  total.committed_events += part.committed_events;
  total.processed_events += part.processed_events;
}

Result total_of(const std::vector<ReplicationOutcome>& runs, unsigned workers) {
  const Result& earliest =
      std::ranges::min_element(runs, {}, [](const ReplicationOutcome& run) { return run.result.time; })->result;
  Result total;
  total.reason = earliest.reason;
  total.time = earliest.time;
  total.workers.resize(workers);
  std::vector<std::uint64_t> peaks(workers);
  for (const ReplicationOutcome& run : runs) {
    WorkerResult& worker = total.workers[run.worker];
    add_sequential_counters(total, run.result);
    add_sequential_counters(worker, run.result);
    for (const auto part :
         {&TimeSpent::events, &TimeSpent::rollback, &TimeSpent::gvt, &TimeSpent::inbox, &TimeSpent::idle}) {
      worker.seconds.*part += run.result.workers.front().seconds.*part;
    }
    total.checksum += run.result.checksum;
    peaks[run.worker] = std::max(peaks[run.worker], run.result.peak_memory_bytes);
  }
  total.peak_memory_bytes = std::reduce(peaks.begin(), peaks.end());
  return total;
}

}  // namespace

Outcome pool(std::vector<ReplicationOutcome> runs, const Settings& settings, double wall_seconds) {
  Outcome outcome;
  outcome.result = total_of(runs, settings.config.threads);
  outcome.result.wall_seconds = wall_seconds;
  if (wall_seconds > 0)
    outcome.result.event_rate = static_cast<double>(outcome.result.committed_events) / wall_seconds;

  std::vector<Replication> finished;
  for (ReplicationOutcome& run : runs) {
    if (run.result.reason == StopReason::interrupted) continue;
    if (finished.empty()) outcome.results = run.results;
    Measurements numbers{{"committed_events", static_cast<double>(run.result.committed_events)}};
    visit_results(run.results, [&](const std::string& path, double number, Value&) { numbers[path] = number; });
    finished.push_back({run.seed, std::move(numbers)});
  }
  if (finished.size() < settings.replications) outcome.result.reason = StopReason::interrupted;

  const ReplicationReport& report = outcome.replications.emplace(ReplicationReport{
      .finished = finished.size(), .runs = std::move(runs), .estimates = estimates_of(finished)});
  visit_results(outcome.results,
                [&](const std::string& path, double, Value& value) { value = report.estimates.at(path).mean; });
  return outcome;
}

}  // namespace weft::detail
