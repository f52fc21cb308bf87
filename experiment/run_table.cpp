#include "run_table.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "../formats/json/place.hpp"

namespace weft::detail {

std::size_t ResultNames::add(const std::string& name) {
  const auto [entry, is_new] = positions_.try_emplace(name, list_.size());
  if (is_new) list_.push_back(name);
  return entry->second;
}

std::optional<std::size_t> ResultNames::find(const std::string& name) const {
  const auto entry = positions_.find(name);
  return entry == positions_.end() ? std::nullopt : std::optional(entry->second);
}

const Value& RunResults::value(const std::string& name) const {
  static const Value null;
  const std::optional<std::size_t> position = names->find(name);
  return position ? values[*position] : null;
}

double RunResults::sampled(std::optional<std::size_t> position, std::size_t sample) const {
  if (!position || samples.empty()) return std::nan("");
  const std::vector<double>& numbers = samples[std::min(sample, samples.size() - 1)];
  return *position < numbers.size() ? numbers[*position] : std::nan("");
}

double number_in(const Value& value) {
  if (const auto* real = std::get_if<double>(&value)) return *real;
  if (const auto* count = std::get_if<std::uint64_t>(&value)) return static_cast<double>(*count);
  if (const auto* negative = std::get_if<std::int64_t>(&value)) return static_cast<double>(*negative);
  return std::nan("");
}

const RunResults* RunTable::find(RunId run) const {
  const auto entry = runs_[run.setting].find(run.replication);
  return entry == runs_[run.setting].end() ? nullptr : &entry->second;
}

std::optional<RunId> RunTable::first_of(std::size_t setting) const {
  if (runs_[setting].empty()) return std::nullopt;
  return RunId{setting, runs_[setting].begin()->first};
}

bool RunTable::has_latest_names(std::size_t setting, const RunResults& results) const {
  const std::shared_ptr<const ResultNames>& latest = latest_names_[setting];
  return latest && (latest == results.names || latest->list() == results.names->list());
}

void RunTable::add(RunId run, RunResults results) {
  if (has_latest_names(run.setting, results)) results.names = latest_names_[run.setting];
  latest_names_[run.setting] = results.names;
  runs_[run.setting].emplace(run.replication, std::move(results));
}

Value RunTable::entry_for(RunId run, const RunResults& results) const {
  Fields entry{{"setting", std::uint64_t{run.setting}}, {"replication", std::uint64_t{run.replication}}};
  if (!has_latest_names(run.setting, results))
    entry.push_back({"names", List(results.names->list().begin(), results.names->list().end())});
  entry.push_back({"values", results.values});
  if (results.samples.empty()) return entry;
  List samples;
  for (const std::vector<double>& sample : results.samples)
    samples.emplace_back(List(sample.begin(), sample.end()));
  entry.push_back({"samples", std::move(samples)});
  return entry;
}

void RunTable::add_entry(const Value& value) {
  const JsonPlace entry(value, "journal.jsonl");
  const RunId run{entry["setting"].count(0, runs_.size() - 1), entry["replication"].count()};
  RunResults results{latest_names_[run.setting], std::get<List>(member_of(value, "values"))};
  if (entry.has("names")) {
    ResultNames names;
    for (const JsonPlace& name : entry["names"].items()) names.add(name.text());
    results.names = std::make_shared<const ResultNames>(std::move(names));
  }
  if (!results.names || results.names->list().size() != results.values.size())
    entry["values"].refuse("do not match the names");
  if (find(run) != nullptr) entry["replication"].refuse("is repeated");
  if (entry.has("samples")) {
    for (const Value& sample : std::get<List>(member_of(value, "samples"))) {
      std::vector<double>& numbers = results.samples.emplace_back();
      for (const Value& number : std::get<List>(sample)) numbers.push_back(number_in(number));
    }
  }
  add(run, std::move(results));
}

}  // namespace weft::detail
