// Lists the members of a run's statistics with their JSON keys. The same lists are used for reporting, storing
// and restoring: each calls `visit(key, member)` for every member.
#pragma once

#include <utility>

#include "../formats/json/place.hpp"

namespace weft::detail {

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

void visit_gvt_work(auto& gvt, auto& visit) {
  visit("control_messages", gvt.control_messages);
  visit("report_messages", gvt.report_messages);
  visit("notify_messages", gvt.notify_messages);
  visit("acknowledgements", gvt.acknowledgements);
  visit("piggybacked_acknowledgements", gvt.piggybacked_acknowledgements);
  visit("seconds_per_round", gvt.seconds_per_round);
  visit("indices_per_report", gvt.indices_per_report);
}

/// Missing from what earlier releases stored.
void visit_gvt_maximum(auto& gvt, auto& visit) { visit("max_indices_per_report", gvt.max_indices_per_report); }

/// Measured only under `Config::profile`.
void visit_gvt_lag(auto& gvt, auto& visit) {
  visit("accuracy", gvt.accuracy);
  visit("lag_time", gvt.lag_time);
  visit("lag_events", gvt.lag_events);
}

/// A visitor that collects the members into a JSON object.
struct FieldCollector {
  Fields fields{};

  void operator()(const char* key, Value value) { fields.push_back({key, std::move(value)}); }
};

/// A visitor that sets the members from a JSON object.
struct MemberReader {
  JsonPlace object;

  void operator()(const char* key, std::uint64_t& count) const { count = object[key].count(); }
  void operator()(const char* key, double& real) const { real = object[key].number(); }
};

}  // namespace weft::detail
