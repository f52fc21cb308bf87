#include "result_files.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "../catalog/run_report.hpp"
#include "costs.hpp"

namespace weft::detail {
namespace {

Value ratio_or_null(double ratio) { return ratio > 0 ? Value(ratio) : Value(); }

Fields option_fields(const StudyResults& study, const StudyPoint& point) {
  Fields fields;
  for (std::size_t axis = 0; axis < study.varied.size(); ++axis) {
    const std::string& text = point.values[axis];
    fields.push_back({json_key(study.varied[axis]), text.empty() ? Value() : Value(text)});
  }
  return fields;
}

// What `weft run --json` prints, with each worker's blocks.
Fields run_fields(const ModelDescription& model, const Settings& settings, const Outcome& outcome) {
  Fields fields = report(model, settings, outcome);
  List& workers = std::get<List>(std::ranges::find(fields, "workers", &Field::key)->value);
  for (std::size_t worker = 0; worker < workers.size(); ++worker)
    std::get<Fields>(workers[worker])
        .push_back({"blocks", block_fields(outcome.result.workers[worker].blocks)});
  return fields;
}

Fields point_fields(const ModelDescription& model, const StudyResults& study, const StudyPoint& point) {
  const auto rate = [&](double value) { return point.runs.empty() ? Value() : Value(value); };
  Fields fields{{"setting", setting_text(study, point)},
                {"options", option_fields(study, point)},
                {"threads", std::uint64_t{point.settings.config.threads}},
                {"is_base", point.is_base},
                {"base", std::uint64_t{point.base}},
                {"oversubscribed", point.is_oversubscribed},
                {"disturbed", point.is_disturbed},
                {"cpus", point.settings.cpus.empty() ? Value() : Value(point.settings.cpus)},
                {"runs", List(point.runs.begin(), point.runs.end())},
                {"median_event_rate", rate(point.median_rate)},
                {"min_event_rate", rate(point.min_rate)},
                {"max_event_rate", rate(point.max_rate)},
                {"mean_event_rate", interval_fields(point.mean_rate)},
                {"speedup", ratio_or_null(point.speedup)},
                {"efficiency", ratio_or_null(point.efficiency)}};
  if (point.unit_base) {
    fields.push_back({"unit_base", std::uint64_t{*point.unit_base}});
    fields.push_back({"weak_efficiency", ratio_or_null(point.weak_efficiency)});
  }
  if (point.limit) fields.push_back({"limit", limit_fields(*point.limit)});
  if (!point.profile) return fields;
  Settings profiled = point.settings;
  profiled.config.profile = true;
  if (study.predicted) {
    fields.push_back({"costs_ns", cost_fields(profiled.config.virtual_machine->costs)});
  } else {
    const Value warm_up = run_fields(model, profiled, {*point.profile, {}});
    fields.push_back(
        {"profile", Fields{{"gvt", member_of(warm_up, "gvt")}, {"workers", member_of(warm_up, "workers")}}});
  }
  return fields;
}

// The cells of a run's row, under the names of their columns.
Fields row_fields(const ModelDescription& model, const StudyResults& study, const StudyRun& run) {
  const StudyPoint& point = study.points[run.point];
  const double base_rate = study.points[point.base].median_rate;
  const Value whole = report(model, settings_of_run(study, run), {run.result, run.results});
  Fields cells{{"repeat", std::uint64_t{run.repeat}},
               {"is_base", point.is_base},
               {"oversubscribed", point.is_oversubscribed},
               {"predicted", study.predicted},
               {"speedup", ratio_or_null(base_rate > 0 ? run.result.event_rate / base_rate : 0)}};
  for (const Field& field : std::get<Fields>(whole)) {
    const bool is_single = !std::holds_alternative<Fields>(field.value) && field.key != "format_version" &&
                           field.key != "tuning" && !field.key.ends_with("_used");
    if (is_single)
      cells.push_back(
          {field.key, field.key == "workers" ? std::uint64_t{run.result.workers.size()} : field.value});
  }
  for (const char* key : {"results", "config"}) cells.push_back({key, member_of(whole, key)});
  // CSV needs no separate text form of the seed.
  std::erase_if(std::get<Fields>(cells.back().value),
                [](const Field& field) { return field.key == "seed_text"; });
  // These columns are newer than the others, which keep their positions.
  for (const char* key : {"sync_used", "inbox_used"}) cells.push_back({key, member_of(whole, key)});
  for (Field& field : noise_fields(run.noise))
    cells.push_back({std::move(field.key), study.predicted ? Value() : field.value});
  cells.push_back({"disturbed", point.is_disturbed});
  return with_setting_cells(study, point, std::move(cells));
}

}  // namespace

std::string json_key(std::string option) {
  std::ranges::replace(option, '-', '_');
  return option;
}

Fields with_setting_cells(const StudyResults& study, const StudyPoint& point, Fields cells) {
  const Config& config = point.settings.config;
  Fields row = option_fields(study, point);
  for (Field& field : Fields{{"threads", std::uint64_t{config.threads}},
                             {"sync", choice<Sync>().print(static_cast<std::size_t>(config.sync))}}) {
    if (std::ranges::count(row, field.key, &Field::key) == 0) row.push_back(std::move(field));
  }
  for (Field& option : row) {
    if (std::ranges::count(cells, option.key, &Field::key) != 0) option.key.insert(0, "config.");
  }
  std::ranges::move(cells, std::back_inserter(row));
  return row;
}

std::string csv_of_rows(const Fields& columns, const std::vector<Fields>& rows) {
  std::string text;
  CsvWriter csv([&](std::string_view lines) { text += lines; });
  for (const Field& column : columns) csv.text(column.key);
  csv.end_row();
  for (const Fields& row : rows) {
    for (const Field& cell : row)
      csv.text(std::holds_alternative<std::monostate>(cell.value) ? "" : to_text(cell.value));
    csv.end_row();
  }
  csv.flush();
  return text;
}

std::string results_csv(const ModelDescription& model, const StudyResults& study) {
  std::vector<Fields> rows;
  rows.reserve(study.runs.size());
  for (const StudyRun& run : study.runs) rows.push_back(row_fields(model, study, run));
  return csv_of_rows(row_fields(model, study, StudyRun{}), rows);
}

Fields results_fields(const ModelDescription& model, const StudyResults& study) {
  List points;
  for (const StudyPoint& point : study.points) points.emplace_back(point_fields(model, study, point));
  List runs;
  for (const StudyRun& run : study.runs) {
    Fields fields{{"point", std::uint64_t{run.point}}, {"repeat", std::uint64_t{run.repeat}}};
    std::ranges::move(run_fields(model, settings_of_run(study, run), {run.result, run.results}),
                      std::back_inserter(fields));
    if (!study.predicted) std::ranges::move(noise_fields(run.noise), std::back_inserter(fields));
    if (!run.replications.empty()) fields.push_back({"replications", run.replications});
    runs.emplace_back(std::move(fields));
  }
  const auto index_of = [&](const StudyPoint& point) {
    return Value(static_cast<std::uint64_t>(&point - study.points.data()));
  };
  const StudyPoint* best = best_point(study);
  return {{"format_version", study_format_version},
          {"command", study.command},
          {"model", study.model},
          {"date", study.date},
          {"predicted", study.predicted},
          {"costs_origin", study.predicted ? Value(study.costs_origin) : Value()},
          {"complete", study.complete},
          {"disturbed", is_disturbed(study)},
          {"repeat", std::uint64_t{study.repeat}},
          {"varied", List(study.varied.begin(), study.varied.end())},
          {"seeds", std::uint64_t{study.seeds}},
          {"per_thread", List(study.per_thread.begin(), study.per_thread.end())},
          {"machine", machine_fields(study.machine)},
          {"build", build_fields(study.build)},
          {"best", best != nullptr ? index_of(*best) : Value()},
          {"recommended", best != nullptr ? index_of(recommended_point(study, *best)) : Value()},
          {"points", std::move(points)},
          {"runs", std::move(runs)}};
}

std::string results_json(const ModelDescription& model, const StudyResults& study) {
  return to_json(results_fields(model, study)) + "\n";
}

}  // namespace weft::detail
