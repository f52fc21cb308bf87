#include "options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <limits>
#include <utility>

#include <weft/api/errors.hpp>

namespace weft::detail {
namespace {

constexpr std::uint64_t replications_by_default = 10;
constexpr std::uint64_t replication_limit_by_default = 1000;
constexpr std::uint64_t highest_replication_limit = 100'000;

// With fewer runs, the sample's spread is too often small by chance. The experiment would then stop early, with
// intervals that miss the true mean much more often than 5% of the time.
constexpr std::uint64_t replications_to_judge_precision = 20;

Syntax<double> period_syntax() {
  Syntax<double> syntax = real_number("T", std::numeric_limits<double>::min());
  syntax.wording.allowed = "a number above 0";
  return syntax;
}

// A model that can warm up has its own option of this name. For any other, this one says what is missing.
Option unsupported_warmup(const std::string& model) {
  const auto refuse = [model](std::string_view /*text*/, Settings& /*settings*/) -> bool {
    throw ConfigError(
        fmt::format("--warmup: {} cannot reset its statistics. For that, a model needs the function "
                    "void reset_statistics(State&, weft::Time now) const",
                    model));
  };
  return {"warmup",
          "Not available, because this model has no reset_statistics",
          {"T", "a time"},
          refuse,
          [](const Settings& /*settings*/) { return Value(); }};
}

}  // namespace

std::size_t ExperimentDesign::least_replications() const {
  if (!precision) return replications.value_or(replications_by_default);
  return std::min<std::size_t>(std::max(replications.value_or(0), replications_to_judge_precision),
                               most_replications());
}

std::size_t ExperimentDesign::most_replications() const {
  if (!precision) return least_replications();
  return max_replications.value_or(std::max(replications.value_or(0), replication_limit_by_default));
}

std::vector<Option> design_options(const ModelDescription& model) {
  return left_free_by(
      model,
      {option("replications", &ExperimentDesign::replications, whole_number(1, highest_replication_limit),
              fmt::format("Runs of each setting, each with its own seed; if not given, {}",
                          replications_by_default)),
       option("precision", &ExperimentDesign::precision, percentage(),
              "Add replications until each 95% interval is within this share of its mean"),
       option("max-replications", &ExperimentDesign::max_replications,
              whole_number(2, highest_replication_limit),
              fmt::format("The most that --precision may run; if not given, {}", replication_limit_by_default)),
       option("results", &ExperimentDesign::results, any_text({"NAMES", "names of results, with commas"}),
              "The results to estimate and compare; if not given, all"),
       option("sample-every", &ExperimentDesign::sample_every, period_syntax(),
              "Also read the results at each multiple of this simulated time"),
       option("from", &ExperimentDesign::from, file_name(),
              "Start every replication from this checkpoint, with its own seed"),
       option("fresh", &ExperimentDesign::is_fresh, flag(),
              "Discard the runs that the folder holds, and run them again"),
       unsupported_warmup(model.name)});
}

std::vector<Option> experiment_engine_options(const ModelDescription& model) {
  std::vector<Option> options = engine_options_of(model);
  std::erase_if(options, [](const Option& option) {
    return names_a_file(option) || option.name == "replications" || option.name == "profile";
  });
  for (Option& option : options) {
    if (option.name == "threads") option.help = "Threads for all the runs together; auto is one for each core";
    if (option.name == "seed") option.help = "The seed from which those of the replications are derived";
  }
  return options;
}

std::vector<Option> experiment_options(const ModelDescription& model) {
  std::vector<Option> options = model.options;
  std::ranges::move(experiment_engine_options(model), std::back_inserter(options));
  std::ranges::move(design_options(model), std::back_inserter(options));
  return options;
}

bool affects_findings(const ModelDescription& model, const std::string& option) {
  return std::ranges::count(result_options_of(model), option, &Option::name) > 0 ||
         (option != "fresh" && std::ranges::count(design_options(model), option, &Option::name) > 0);
}

}  // namespace weft::detail
