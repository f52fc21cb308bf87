#include "stored_result.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <utility>

#include "../catalog/result_members.hpp"
#include "../catalog/run_report.hpp"
#include "costs.hpp"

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

struct Restorer {
  const Value* stored;

  void operator()(const char* key, std::uint64_t& count) const {
    count = std::get<std::uint64_t>(member_of(*stored, key));
  }
  // JSON has null for a number that is not finite.
  void operator()(const char* key, double& real) const {
    const Value& value = member_of(*stored, key);
    real = std::holds_alternative<std::monostate>(value) ? std::numeric_limits<double>::quiet_NaN()
                                                         : std::get<double>(value);
  }
};

// The first journals had none.
std::vector<Tuning> restore_tuning(const Fields& result) {
  std::vector<Tuning> choices;
  const auto found = std::ranges::find(result, "tuning", &Field::key);
  if (found == result.end()) return choices;
  for (const Value& stored : std::get<List>(found->value)) {
    Tuning& choice = choices.emplace_back();
    const Restorer restore{&stored};
    restore("time", choice.time);
    restore("moved_lps", choice.moved_lps);
    choice.workers = static_cast<unsigned>(std::get<std::uint64_t>(member_of(stored, "workers")));
    choice.reason = std::get<std::string>(member_of(stored, "reason"));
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
  store("workers", std::move(workers));
  store("tuning", tuning_list(result.tuning));
  return store.fields;
}

Result restore_result(const Value& stored) {
  Result result;
  const Restorer restore{&stored};
  visit_result(result, restore);
  const auto reason = std::get<std::uint64_t>(member_of(stored, "reason"));
  if (reason >= static_cast<std::uint64_t>(StopReason::interrupted)) throw std::out_of_range("reason");
  result.reason = static_cast<StopReason>(reason);
  for (const Value& stored_worker : std::get<List>(member_of(stored, "workers"))) {
    WorkerResult& worker = result.workers.emplace_back();
    const Restorer restore_worker{&stored_worker};
    visit_worker(worker, restore_worker);
    if (const auto* cpu = std::get_if<std::uint64_t>(&member_of(stored_worker, "cpu")))
      worker.cpu = static_cast<int>(*cpu);
  }
  result.tuning = restore_tuning(std::get<Fields>(stored));
  return result;
}

Costs restore_costs(const Value& stored) {
  Fields fields = std::get<Fields>(stored);
  fields.push_back({"line", 0.0});  // In the first journals, lines were free.
  const Value completed = std::move(fields);
  Costs costs;
  for (const CostRow& row : cost_rows) Restorer{&completed}(row.key, costs.*row.member);
  return costs;
}

std::vector<double> restore_numbers(const Value& stored, std::string_view key) {
  const auto& fields = std::get<Fields>(stored);
  const auto found = std::ranges::find(fields, key, &Field::key);
  std::vector<double> numbers;
  if (found == fields.end()) return numbers;
  for (const Value& number : std::get<List>(found->value)) numbers.push_back(std::get<double>(number));
  return numbers;
}

}  // namespace weft::detail
