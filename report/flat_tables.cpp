#include "flat_tables.hpp"

#include <algorithm>
#include <utility>

#include "../catalog/result_members.hpp"
#include "../study/result_files.hpp"
#include "time_shares.hpp"

namespace weft::detail {
namespace {

Value if_known(double figure) { return figure > 0 ? Value(figure) : Value(); }

// A visitor that adds a cell for each member, with a prefix to its key.
auto prefixed_cells(Fields& cells, std::string prefix) {
  return [&cells, prefix = std::move(prefix)](const char* key, Value value) {
    cells.push_back({prefix + key, std::move(value)});
  };
}

void add_time_cells(Fields& cells, std::span<const WorkerResult> workers) {
  const TimeShares seconds = time_sums(workers);
  const TimeShares shares = time_shares(workers);
  for (const auto& [figures, suffix] : {std::pair(&seconds, "_seconds"), {&shares, "_share"}}) {
    for (std::size_t part = 0; part < time_share_keys.size(); ++part)
      cells.push_back({std::string(time_share_keys[part]) + suffix, (*figures)[part]});
  }
}

Fields point_row(const StudyResults& study, const StudyPoint& point, const Result& median) {
  const Result profile = point.profile.value_or(Result{});
  Fields cells{{"point", static_cast<std::uint64_t>(&point - study.points.data())},
               {"base", std::uint64_t{point.base}},
               {"is_base", point.is_base},
               {"oversubscribed", point.is_oversubscribed},
               {"disturbed", point.is_disturbed},
               {"predicted", study.predicted},
               {"runs", std::uint64_t{point.runs.size()}},
               {"median_event_rate", point.median_rate},
               {"min_event_rate", point.min_rate},
               {"max_event_rate", point.max_rate},
               {"mean_event_rate", if_known(point.mean_rate.value)},
               {"mean_event_rate_low", if_known(point.mean_rate.low)},
               {"mean_event_rate_high", if_known(point.mean_rate.high)},
               {"speedup", if_known(point.speedup)},
               {"efficiency", if_known(point.efficiency)},
               {"weak_efficiency", if_known(point.weak_efficiency)},
               {"ceiling", point.limit ? Value(point.limit->ceiling) : Value()},
               {"wall_seconds", median.wall_seconds},
               {"peak_memory_bytes", median.peak_memory_bytes}};
  auto add_cell = prefixed_cells(cells, "");
  auto add_gvt_cell = prefixed_cells(cells, "gvt_");
  visit_counters(median, add_cell);
  visit_gvt_work(median.gvt, add_gvt_cell);
  visit_gvt_lag(profile.gvt, add_gvt_cell);
  add_time_cells(cells, profile.workers);
  return with_setting_cells(study, point, std::move(cells));
}

Fields worker_row(const StudyResults& study, const StudyPoint& point, std::size_t index,
                  const WorkerResult& worker) {
  Fields cells{{"point", static_cast<std::uint64_t>(&point - study.points.data())},
               {"is_base", point.is_base},
               {"worker", std::uint64_t{index}},
               {"cpu", worker.cpu ? plain_value(*worker.cpu) : Value()}};
  auto add_cell = prefixed_cells(cells, "");
  visit_counters(worker, add_cell);
  add_time_cells(cells, {&worker, 1});
  return with_setting_cells(study, point, std::move(cells));
}

}  // namespace

std::string points_csv(const StudyResults& study) {
  std::vector<Fields> rows;
  for (const StudyPoint& point : study.points) {
    if (!point.runs.empty()) rows.push_back(point_row(study, point, median_run(study, point).result));
  }
  return csv_of_rows(point_row(study, study.points.front(), {}), rows);
}

std::string workers_csv(const StudyResults& study) {
  std::vector<Fields> rows;
  for (const StudyPoint& point : study.points) {
    for (std::size_t worker = 0; point.profile && worker < point.profile->workers.size(); ++worker)
      rows.push_back(worker_row(study, point, worker, point.profile->workers[worker]));
  }
  return csv_of_rows(worker_row(study, study.points.front(), 0, {}), rows);
}

}  // namespace weft::detail
