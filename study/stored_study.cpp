#include "stored_study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include <weft/api/errors.hpp>
#include "../catalog/result_members.hpp"
#include "../formats/json/place.hpp"
#include "../formats/text/text_file.hpp"
#include "costs.hpp"
#include "result_files.hpp"
#include "score.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t largest_results = std::size_t{1} << 30U;
constexpr std::uint64_t most_of_anything = 1U << 20U;  // Cores, threads or repeats.

unsigned small_count(const JsonPlace& place) { return static_cast<unsigned>(place.count(1, most_of_anything)); }

WorkerResult read_worker(const JsonPlace& stored) {
  WorkerResult worker;
  const MemberReader counters{stored};
  visit_counters(worker, counters);
  const MemberReader blocks{stored["blocks"]};
  visit_blocks(worker.blocks, blocks);
  if (!stored.has("seconds")) return worker;
  const JsonPlace seconds = stored["seconds"];
  worker.seconds = {seconds["events"].number(), seconds["rollback"].number(), seconds["gvt"].number(),
                    seconds["inbox"].number(), seconds["idle"].number()};
  return worker;
}

// What a run and a profile have in common.
Result read_workers_and_gvt(const JsonPlace& stored) {
  Result result;
  const MemberReader gvt{stored["gvt"]};
  visit_gvt_work(result.gvt, gvt);
  if (gvt.object.has("max_indices_per_report")) visit_gvt_maximum(result.gvt, gvt);
  if (gvt.object.has("accuracy")) visit_gvt_lag(result.gvt, gvt);
  for (const JsonPlace& worker : stored["workers"].items()) {
    const Counters& counters = result.workers.emplace_back(read_worker(worker));
    result.committed_events += counters.committed_events;
    result.processed_events += counters.processed_events;
    result.rolled_back_events += counters.rolled_back_events;
    result.remote_messages += counters.remote_messages;
  }
  return result;
}

Result read_result(const JsonPlace& stored) {
  Result result = read_workers_and_gvt(stored);
  const MemberReader read{stored};
  visit_counters(result, read);
  read("wall_seconds", result.wall_seconds);
  read("event_rate", result.event_rate);
  if (!(result.event_rate >= 0 && result.event_rate < 1e100)) stored["event_rate"].refuse("is not a rate");
  result.peak_memory_bytes = stored["peak_memory_bytes"].count();
  return result;
}

StudyPoint read_point(const JsonPlace& stored, const StudyResults& study) {
  const std::size_t index = study.points.size();
  StudyPoint point{.is_base = stored["is_base"].flag(),
                   .base = stored["base"].count(0, index),
                   .is_oversubscribed = stored["oversubscribed"].flag(),
                   .is_disturbed = stored.has("disturbed") && stored["disturbed"].flag()};
  if (point.base == index ? !point.is_base : point.is_base || !study.points[point.base].is_base)
    stored["base"].refuse("is not the index of its base");
  point.settings.config.threads = small_count(stored["threads"]);
  if (stored.has("cpus") && !stored["cpus"].is_null()) point.settings.cpus = stored["cpus"].text();
  for (const std::string& option : study.varied) {
    const JsonPlace value = stored["options"][json_key(option)];
    point.values.push_back(value.is_null() ? "" : value.text());
  }
  if (stored.has("profile")) point.profile = read_workers_and_gvt(stored["profile"]);
  if (stored.has("limit")) point.limit = read_limit(stored["limit"]);
  if (stored.has("unit_base")) point.unit_base = stored["unit_base"].count(0, point.base);
  if (stored.has("costs_ns")) point.settings.config.virtual_machine = {.costs = read_costs(stored["costs_ns"])};
  return point;
}

void read_run(const JsonPlace& stored, StoredStudy& study) {
  StudyResults& results = study.results;
  if (results.points.empty()) stored["point"].refuse("names a point, and there is none");
  const std::size_t index = stored["point"].count(0, results.points.size() - 1);
  results.runs.push_back(
      {index, static_cast<unsigned>(stored["repeat"].count(0, most_of_anything)), read_result(stored)});
  results.runs.back().noise = read_noise(stored);
  if (results.runs.back().repeat % results.seeds != 0) return;  // A point is described by its first seed.
  StudyPoint& point = results.points[index];
  if (results.predicted) point.profile = results.runs.back().result;
  const JsonPlace sync = stored["config"]["sync"];
  const std::optional<std::size_t> mode = choice<Sync>().parse(sync.text());
  if (!mode) sync.refuse("is not a sync mode");
  point.settings.config.sync = static_cast<Sync>(*mode);
  study.options[index] = stored["config"].fields();
  if (!stored["config"].has("cpus")) study.options[index].push_back({"cpus", cpu_set_of(point)});
  study.checksums[index] = stored["checksum"].text();
}

StudyResults read_heading(const JsonPlace& stored) {
  const JsonPlace version = stored["format_version"];
  if (version.count(1) > study_format_version)
    version.refuse(fmt::format("is {}, and this program reads {}", version.count(), study_format_version));
  if (stored.has("preset")) stored.refuse("are a preset's, whose charts are not stored; run the preset again");
  if (stored.has("settings")) stored.refuse("are those of an experiment; give its folder alone");
  if (!stored.has("points")) stored.refuse("are not those of a study or a prediction");
  StudyResults study{.command = stored["command"].text(),
                     .model = stored["model"].text(),
                     .machine = read_machine(stored["machine"]),
                     .build = read_build(stored["build"]),
                     .date = stored.has("date") ? stored["date"].text() : "",
                     .predicted = stored["predicted"].flag(),
                     .repeat = small_count(stored["repeat"]),
                     .complete = stored["complete"].flag()};
  if (stored.has("workloads_version")) study.workloads_version = stored["workloads_version"].count(1);
  if (study.predicted) study.costs_origin = stored["costs_origin"].text();
  for (const JsonPlace& option : stored["varied"].items()) {
    // Checked because it becomes part of a message.
    if (std::ranges::any_of(option.text(), [](char byte) { return byte <= ' '; }))
      option.refuse("is not the name of an option");
    study.varied.push_back(option.text());
  }
  if (!stored.has("seeds")) return study;
  study.seeds = small_count(stored["seeds"]);
  for (const JsonPlace& option : stored["per_thread"].items()) study.per_thread.push_back(option.text());
  return study;
}

}  // namespace

std::string results_file_of(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  if (!fs::is_directory(path, ignored)) return path;
  const fs::path file = fs::path(path) / "results.json";
  if (!fs::exists(file, ignored) && fs::exists(fs::path(path) / "journal.jsonl", ignored))
    throw ConfigError(fmt::format("{} has no results.json yet; the command that began it resumes it", path));
  return file;
}

Value parsed_results(const std::string& file) {
  const std::string text = read_text(file, "UTF-8", largest_results);
  std::optional<Value> whole = from_json(text);
  if (!whole) throw ConfigError(file + ": " + json_fault(text));
  return std::move(*whole);
}

std::string stored_json(const StoredStudy& study) { return to_json(parsed_results(study.file)) + "\n"; }

StoredStudy read_study(const std::string& path) {
  StoredStudy study{path, results_file_of(path)};
  const Value whole = parsed_results(study.file);
  const JsonPlace stored(whole, study.file);
  study.results = read_heading(stored);
  for (const JsonPlace& point : stored["points"].items())
    study.results.points.push_back(read_point(point, study.results));
  study.options.resize(study.results.points.size());
  study.checksums.resize(study.results.points.size());
  for (const JsonPlace& run : stored["runs"].items()) read_run(run, study);
  if (stored.has("disturbed") && stored["disturbed"].flag() && !is_disturbed(study.results)) {
    for (StudyPoint& point : study.results.points) point.is_disturbed = true;
  }
  summarise(study.results);
  return study;
}

}  // namespace weft::detail
