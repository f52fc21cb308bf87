// Writes results.json, and reads it back.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "../formats/text/number.hpp"
#include "../study/result_files.hpp"
#include "files.hpp"

namespace weft::detail {
namespace {

List list_of_texts(const std::vector<std::string>& texts) { return {texts.begin(), texts.end()}; }

std::vector<std::string> texts_in(const JsonPlace& list) {
  std::vector<std::string> texts;
  for (const JsonPlace& item : list.items()) texts.push_back(item.text());
  return texts;
}

Fields estimate_object(const Estimate& estimate) {
  return {{"count", std::uint64_t{estimate.count}},
          {"mean", estimate.mean},
          {"standard_deviation", estimate.standard_deviation},
          {"low", estimate.low},
          {"high", estimate.high}};
}

Estimate read_estimate(const JsonPlace& stored) {
  return {stored["count"].count(), stored["mean"].number(), stored["standard_deviation"].number(),
          stored["low"].number(), stored["high"].number()};
}

// A list for each member, which takes less room than an object for each time.
Fields band_fields(const std::vector<Estimate>& series) {
  const auto column = [&](double Estimate::* member) {
    List numbers;
    for (const Estimate& estimate : series) numbers.emplace_back(estimate.*member);
    return numbers;
  };
  List counts;
  for (const Estimate& estimate : series) counts.emplace_back(std::uint64_t{estimate.count});
  return {{"count", std::move(counts)},
          {"mean", column(&Estimate::mean)},
          {"low", column(&Estimate::low)},
          {"high", column(&Estimate::high)}};
}

std::vector<Estimate> read_band(const JsonPlace& stored, std::size_t samples) {
  std::vector<Estimate> series(samples);
  const auto read_column = [&](const char* key, const auto& read) {
    const std::vector<JsonPlace> items = stored[key].items();
    if (items.size() != samples) stored[key].refuse("does not have a value for each time");
    for (std::size_t index = 0; index < samples; ++index) read(series[index], items[index]);
  };
  read_column("count", [](Estimate& estimate, const JsonPlace& item) { estimate.count = item.count(); });
  read_column("mean", [](Estimate& estimate, const JsonPlace& item) { estimate.mean = item.number(); });
  read_column("low", [](Estimate& estimate, const JsonPlace& item) { estimate.low = item.number(); });
  read_column("high", [](Estimate& estimate, const JsonPlace& item) { estimate.high = item.number(); });
  return series;
}

Fields experiment_setting_fields(const ExperimentSummary& summary, std::size_t index) {
  const ExperimentRow& setting = summary.settings[index];
  Fields options;
  for (const std::string& name : summary.varied) options.push_back({json_key(name), setting.options.at(name)});
  Fields estimates;
  Fields differences;
  Fields series;
  for (const std::string& name : summary.names) {
    if (setting.estimates.contains(name))
      estimates.push_back({name, estimate_object(setting.estimates.at(name))});
    if (setting.series.contains(name)) series.push_back({name, band_fields(setting.series.at(name))});
    if (!setting.differences.contains(name)) continue;
    const PairedDifference& difference = setting.differences.at(name);
    Fields fields = estimate_object(difference);
    fields.push_back({"p_value", difference.p_value});
    fields.push_back({"significant", difference.is_significant});
    differences.push_back({name, std::move(fields)});
  }
  List failures;
  for (const FailedReplication& failure : setting.failures) {
    failures.emplace_back(Fields{{"replication", std::uint64_t{failure.index}},
                                 {"seed", failure.seed},
                                 {"seed_text", std::to_string(failure.seed)},
                                 {"error", failure.error}});
  }
  return {{"options", std::move(options)},
          {"config", summary.configs[index]},
          {"warmup", summary.warmups[index]},
          {"estimates", std::move(estimates)},
          {"differences", std::move(differences)},
          {"failures", std::move(failures)},
          {"times", List(setting.times.begin(), setting.times.end())},
          {"series", std::move(series)}};
}

ExperimentRow read_experiment_setting(const JsonPlace& stored, const ExperimentSummary& summary) {
  ExperimentRow setting;
  for (const std::string& name : summary.varied)
    setting.options[name] = stored["options"][json_key(name)].text();
  for (const JsonPlace& time : stored["times"].items()) {
    if (time.is_null()) time.refuse("is not a time");
    setting.times.push_back(time.number());
  }
  const JsonPlace estimates = stored["estimates"];
  const JsonPlace differences = stored["differences"];
  const JsonPlace series = stored["series"];
  for (const std::string& name : summary.names) {
    if (estimates.has(name)) setting.estimates[name] = read_estimate(estimates[name]);
    if (series.has(name)) setting.series[name] = read_band(series[name], setting.times.size());
    if (!differences.has(name)) continue;
    const JsonPlace difference = differences[name];
    if (!estimates.has(name) || summary.settings.empty() || !summary.settings.front().estimates.contains(name))
      difference.refuse("is not a difference between two estimates");
    setting.differences[name] = {read_estimate(difference), difference["p_value"].number(),
                                 difference["significant"].flag()};
  }
  for (const JsonPlace& failure : stored["failures"].items()) {
    const std::optional<std::uint64_t> seed = parse_number<std::uint64_t>(failure["seed_text"].text());
    if (!seed) failure["seed_text"].refuse("is not a seed");
    setting.failures.push_back({failure["replication"].count(), *seed, failure["error"].text()});
  }
  return setting;
}

}  // namespace

std::string summary_json(const ExperimentSummary& summary) {
  List settings;
  for (std::size_t index = 0; index < summary.settings.size(); ++index)
    settings.emplace_back(experiment_setting_fields(summary, index));
  Fields whole{{"format_version", experiment_format_version},
               {"kind", "experiment"},
               {"command", summary.command},
               {"model", summary.model},
               {"weft_version", summary.weft_version},
               {"complete", summary.complete},
               {"replications", std::uint64_t{summary.replications}},
               {"precision", summary.precision ? Value(*summary.precision) : Value()},
               {"imprecise", list_of_texts(summary.imprecise)},
               {"comparisons", std::uint64_t{summary.comparisons}},
               {"varied", list_of_texts(summary.varied)},
               {"results", list_of_texts(summary.names)}};
  whole.push_back({"settings", std::move(settings)});
  return to_json(std::move(whole)) + "\n";
}

bool is_experiment_summary(const JsonPlace& stored) {
  return stored.has("kind") && stored["kind"].text() == "experiment";
}

ExperimentSummary read_summary(const JsonPlace& stored) {
  const JsonPlace version = stored["format_version"];
  if (version.count(1) > experiment_format_version)
    version.refuse(fmt::format("is {}, and this program reads {}", version.count(), experiment_format_version));
  ExperimentSummary summary;
  summary.command = stored["command"].text();
  summary.model = stored["model"].text();
  summary.weft_version = stored["weft_version"].text();
  summary.complete = stored["complete"].flag();
  summary.replications = stored["replications"].count();
  if (!stored["precision"].is_null()) summary.precision = stored["precision"].number();
  summary.imprecise = texts_in(stored["imprecise"]);
  summary.comparisons = stored["comparisons"].count();
  summary.varied = texts_in(stored["varied"]);
  summary.names = texts_in(stored["results"]);
  for (const JsonPlace& setting : stored["settings"].items()) {
    summary.settings.push_back(read_experiment_setting(setting, summary));
    summary.configs.push_back(setting["config"].fields());
    summary.warmups.push_back(setting["warmup"].number());
  }
  if (summary.settings.empty()) stored["settings"].refuse("is empty");
  return summary;
}

}  // namespace weft::detail
