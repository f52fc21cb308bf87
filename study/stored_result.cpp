#include "stored_result.hpp"

#include <utility>

#include "../catalog/result_members.hpp"
#include "../catalog/run_report.hpp"

namespace weft::detail {
namespace {

void visit_worker(auto& worker, auto& visit) {
  visit_counters(worker, visit);
  visit_blocks(worker.blocks, visit);
  visit("event_seconds", worker.seconds.events);
  visit("rollback_seconds", worker.seconds.rollback);
  visit("gvt_seconds", worker.seconds.gvt);
  visit("inbox_seconds", worker.seconds.inbox);
  visit("idle_seconds", worker.seconds.idle);
}

void visit_result(auto& result, auto& visit) {
  visit_counters(result, visit);
  visit("time", result.time);
  visit("wall_seconds", result.wall_seconds);
  visit("event_rate", result.event_rate);
  visit("peak_memory_bytes", result.peak_memory_bytes);
  visit("checksum", result.checksum);
  visit_gvt_work(result.gvt, visit);
  visit_gvt_lag(result.gvt, visit);
}

// Journals of the first release have no tuning.
std::vector<Tuning> restore_tuning(const JsonPlace& result) {
  std::vector<Tuning> choices;
  if (!result.has("tuning")) return choices;
  for (const JsonPlace& stored : result["tuning"].items()) {
    choices.push_back({stored["time"].number(), static_cast<unsigned>(stored["workers"].count()),
                       stored["moved_lps"].count(), stored["reason"].text()});
  }
  return choices;
}

}  // namespace

Fields store_result(const Result& result) {
  List workers;
  for (const WorkerResult& worker : result.workers) {
    FieldCollector store;
    store("cpu", worker.cpu ? Value(static_cast<std::uint64_t>(*worker.cpu)) : Value());
    visit_worker(worker, store);
    workers.emplace_back(std::move(store.fields));
  }
  FieldCollector store;
  store("reason", static_cast<std::uint64_t>(result.reason));
  visit_result(result, store);
  visit_gvt_maximum(result.gvt, store);
  store("workers", std::move(workers));
  store("tuning", tuning_list(result.tuning));
  return store.fields;
}

Result restore_result(const JsonPlace& stored) {
  Result result;
  const MemberReader read{stored};
  visit_result(result, read);
  if (stored.has("max_indices_per_report")) visit_gvt_maximum(result.gvt, read);
  result.reason =
      static_cast<StopReason>(stored["reason"].count(0, static_cast<std::uint64_t>(StopReason::stopped)));
  for (const JsonPlace& stored_worker : stored["workers"].items()) {
    WorkerResult& worker = result.workers.emplace_back();
    const MemberReader read_member{stored_worker};
    visit_worker(worker, read_member);
    if (!stored_worker["cpu"].is_null()) worker.cpu = static_cast<int>(stored_worker["cpu"].count());
  }
  result.tuning = restore_tuning(stored);
  return result;
}

}  // namespace weft::detail
