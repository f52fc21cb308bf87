#include "tables.hpp"

#include <fmt/format.h>

#include <map>
#include <set>
#include <utility>

#include "../base/text.hpp"
#include "../study/costs.hpp"
#include "html/text.hpp"
#include "quantities.hpp"

namespace weft::detail {
namespace {

// A key that a later release adds is shown as it is.
std::string fact_name(const std::string& key) {
  const std::map<std::string, std::string> names{
      {"kernel", "Kernel"},         {"governor", "Frequency governor"},
      {"turbo", "Turbo"},           {"smt", "SMT"},
      {"caches", "Caches"},         {"huge_pages", "Transparent huge pages"},
      {"hypervisor", "Hypervisor"}, {"packages", "Packages"},
      {"numa_nodes", "NUMA nodes"}};
  return names.contains(key) ? names.at(key) : key;
}

std::string fact_text(const Value& value) {
  if (std::holds_alternative<std::monostate>(value)) return "";
  if (const auto* is_on = std::get_if<bool>(&value)) return *is_on ? "on" : "off";
  const auto* caches = std::get_if<Fields>(&value);
  if (caches == nullptr) return to_text(value);
  std::vector<std::string> parts;
  for (const Field& cache : *caches) {
    if (const auto* bytes = std::get_if<std::uint64_t>(&cache.value))
      parts.push_back(cache.key + " " + bytes_text(static_cast<double>(*bytes)));
  }
  return joined(parts, ", ");
}

}  // namespace

std::string bounds_text(const Interval& interval) {
  return interval.has_bounds() ? figure_text(interval.low) + " to " + figure_text(interval.high) : "";
}

std::vector<TableRow> settings_table(const StudyResults& study) {
  const Quantities quantities(study);
  std::vector<TableRow> rows{{"Setting", labelled("Events/s", study.predicted),
                              labelled("Speed-up", study.predicted), "Parallel efficiency (%)",
                              "Rolled back (%)", "Memory (MiB)"}};
  if (!study.predicted)
    rows[0].insert(rows[0].end(), {"Slowest", "Fastest", "95% interval of the mean", "Runs"});
  for (const StudyPoint& point : study.points) {
    TableRow row{setting_text(study, point) + (point.is_oversubscribed ? " (more threads than cores)" : "")};
    if (point.is_disturbed) row[0] += " (disturbed)";
    for (const Quantity* quantity : {&quantities.rate, &quantities.speedup, &quantities.efficiency,
                                     &quantities.rolled_back, &quantities.memory}) {
      row.push_back(figure_text(spread_of(study, point, *quantity).y));
    }
    if (!study.predicted) {
      const ChartPoint rate = spread_of(study, point, quantities.rate);
      row.insert(row.end(), {figure_text(rate.low), figure_text(rate.high), bounds_text(point.mean_rate),
                             std::to_string(point.runs.size())});
    }
    rows.push_back(std::move(row));
  }
  return rows;
}

std::vector<TableRow> workers_table(const Result& run) {
  std::vector<TableRow> rows{
      {"Worker", "Committed events", "Rollbacks", "Messages sent", "Anti-messages sent"}};
  for (const WorkerResult& worker : run.workers) {
    TableRow row{std::to_string(rows.size() - 1)};
    for (const std::uint64_t count :
         {worker.committed_events, worker.rollbacks, worker.remote_messages, worker.blocks.send_anti}) {
      row.push_back(figure_text(static_cast<double>(count)));
    }
    rows.push_back(std::move(row));
  }
  return rows;
}

std::vector<TableRow> costs_table(const StudyResults& study) {
  std::vector<TableRow> rows{{"Costs in ns, first used for"}};
  for (const CostRow& cost : cost_rows) rows.front().emplace_back(cost.key);
  std::set<TableRow> listed;
  for (const StudyPoint& point : study.points) {
    if (!point.settings.config.virtual_machine) continue;
    TableRow row;
    for (const CostRow& cost : cost_rows)
      row.push_back(figure_text(point.settings.config.virtual_machine->costs.*cost.member));
    if (!listed.insert(row).second) continue;
    row.insert(row.begin(), setting_text(study, point));
    rows.push_back(std::move(row));
  }
  return rows;
}

std::vector<TableRow> provenance_rows(const MachineFacts& machine, const BuildFacts& build) {
  std::vector<TableRow> rows{
      {"Processor", machine.cpu_model},
      {"Cores", fmt::format("{}, of which {} usable", machine.cores, machine.usable_cores)},
      {"Memory", bytes_text(static_cast<double>(machine.memory_bytes))}};
  for (const Field& fact : machine.environment) rows.push_back({fact_name(fact.key), fact_text(fact.value)});
  rows.insert(rows.end(), {TableRow{"Weft", build.version}, TableRow{"Commit", build.commit},
                           TableRow{"Compiler", build.compiler}, TableRow{"Build type", build.build_type},
                           TableRow{"Compiler flags", build.flags}});
  std::erase_if(rows, [](const TableRow& row) { return row[1].empty(); });
  return rows;
}

void add_provenance(HtmlPage& page, const MachineFacts& machine, const BuildFacts& build,
                    const std::string& command, const std::string& date) {
  page.heading("Machine, build and command");
  std::vector<TableRow> rows = provenance_rows(machine, build);
  if (!date.empty()) rows.push_back({"Date", date});
  page.facts(rows);
  if (!command.empty()) page.code(command);
}

}  // namespace weft::detail
