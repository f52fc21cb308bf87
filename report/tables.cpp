#include "tables.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "../base/text.hpp"
#include "../study/costs.hpp"
#include "html/text.hpp"
#include "quantities.hpp"

namespace weft::detail {

std::vector<TableRow> settings_table(const StudyResults& study) {
  const Quantities quantities(study);
  std::vector<TableRow> rows{{"Setting", labelled("Events/s", study.predicted),
                              labelled("Speed-up", study.predicted), "Parallel efficiency (%)",
                              "Rolled back (%)", "Memory (MiB)"}};
  if (!study.predicted) rows[0].insert(rows[0].end(), {"Slowest", "Fastest", "Runs"});
  for (const StudyPoint& point : study.points) {
    TableRow row{setting_text(study, point) + (point.is_oversubscribed ? " (more threads than cores)" : "")};
    for (const Quantity* quantity : {&quantities.rate, &quantities.speedup, &quantities.efficiency,
                                     &quantities.rolled_back, &quantities.memory}) {
      row.push_back(figure_text(spread_of(study, point, *quantity).y));
    }
    if (!study.predicted) {
      const ChartPoint rate = spread_of(study, point, quantities.rate);
      row.insert(row.end(), {figure_text(rate.low), figure_text(rate.high), std::to_string(point.runs.size())});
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
  return {{"Processor", machine.cpu_model},
          {"Cores", fmt::format("{}, of which {} usable", machine.cores, machine.usable_cores)},
          {"Memory", bytes_text(static_cast<double>(machine.memory_bytes))},
          {"Weft", build.version},
          {"Compiler", build.compiler},
          {"Build type", build.build_type}};
}

void add_provenance(HtmlPage& page, const MachineFacts& machine, const BuildFacts& build,
                    const std::string& command) {
  page.heading("Machine, build and command");
  page.facts(provenance_rows(machine, build));
  if (!command.empty()) page.code(command);
}

}  // namespace weft::detail
