#include "weft/bench/study/stored_result.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <type_traits>

#include "weft/bench/study/costs.hpp"

namespace weft::detail {
namespace {

// Each list of members is written once, and serves for storing and for restoring.
void visit_counters(auto& counters, auto& visit) {
  visit("committed_events", counters.committed_events);
  visit("processed_events", counters.processed_events);
  visit("rolled_back_events", counters.rolled_back_events);
  visit("rollbacks", counters.rollbacks);
  visit("anti_messages", counters.anti_messages);
  visit("remote_messages", counters.remote_messages);
  visit("null_messages", counters.null_messages);
  visit("gvt_rounds", counters.gvt_rounds);
  visit("gvt_messages", counters.gvt_messages);
}

void visit_blocks(auto& blocks, auto& visit) {
  visit("receiving", blocks.receiving);
  visit("store_message", blocks.store_message);
  visit("store_anti", blocks.store_anti);
  visit("cancel_anti", blocks.cancel_anti);
  visit("cancel_message", blocks.cancel_message);
  visit("rollback", blocks.rollback);
  visit("send_anti", blocks.send_anti);
  visit("local_running", blocks.local_running);
  visit("send_message", blocks.send_message);
  visit("store_new", blocks.store_new);
  visit("next_message", blocks.next_message);
}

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
  visit("control_messages", result.gvt.control_messages);
  visit("report_messages", result.gvt.report_messages);
  visit("notify_messages", result.gvt.notify_messages);
  visit("acknowledgements", result.gvt.acknowledgements);
  visit("piggybacked_acknowledgements", result.gvt.piggybacked_acknowledgements);
  visit("seconds_per_round", result.gvt.seconds_per_round);
  visit("indices_per_report", result.gvt.indices_per_report);
  visit("accuracy", result.gvt.accuracy);
  visit("lag_time", result.gvt.lag_time);
  visit("lag_events", result.gvt.lag_events);
}

struct Storer {
  Fields fields{};

  void operator()(const char* key, Value number) { fields.push_back({key, std::move(number)}); }
};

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

}  // namespace

const Value& member_of(const Value& object, std::string_view key) {
  const auto& fields = std::get<Fields>(object);
  const auto found = std::ranges::find(fields, key, &Field::key);
  if (found == fields.end()) throw std::out_of_range(std::string(key) + " is missing");
  return found->value;
}

Fields store_result(const Result& result) {
  List workers;
  for (const WorkerResult& worker : result.workers) {
    Storer store;
    store("cpu", worker.cpu ? Value(static_cast<std::uint64_t>(*worker.cpu)) : Value());
    visit_worker(worker, store);
    workers.emplace_back(std::move(store.fields));
  }
  Storer store;
  store("reason", static_cast<std::uint64_t>(result.reason));
  visit_result(result, store);
  store("workers", std::move(workers));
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
  return result;
}

Costs restore_costs(const Value& stored) {
  Costs costs;
  for (const CostRow& row : cost_rows) Restorer{&stored}(row.key, costs.*row.member);
  return costs;
}

Fields block_fields(const Blocks& blocks) {
  Storer store;
  visit_blocks(blocks, store);
  return store.fields;
}

}  // namespace weft::detail
