#include "plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include <weft/api/errors.hpp>
#include "../catalog/file_digest.hpp"
#include "../catalog/run_report.hpp"
#include "../formats/text/number.hpp"
#include "../runtime/replications.hpp"
#include "../study/factors.hpp"
#include "../study/value_list.hpp"

namespace weft::detail {
namespace {

// An experiment keeps all of these in memory.
constexpr double most_experiment_settings = 10'000;
constexpr double most_experiment_runs = 1'000'000;
constexpr double most_series_rows = 2'000'000;

bool lists_option(const std::vector<Option>& options, const std::string& name) {
  return std::ranges::count(options, name, &Option::name) > 0;
}

std::vector<Option> simulation_options(const ModelDescription& model) {
  std::vector<Option> options = model.options;
  for (Option& option : experiment_engine_options(model)) options.push_back(std::move(option));
  return options;
}

class ExperimentPlanner {
 public:
  ExperimentPlanner(const ModelDescription& model, const Experiment& experiment)
      : model_(model),
        result_options_(result_options_of(model)),
        factors_(simulation_options(model), model.defaults, "--replications runs it more often"),
        inputs_(model) {
    std::erase_if(result_options_, [](const Option& option) { return option.name == "replications"; });
    plan_.model = model.name;
    plan_.identity.noun = "experiment";
    plan_.identity.files = {"runs.csv", "series.csv", "results.json", "report.html"};
    for (const Option& option : result_options_)
      plan_.identity.defaults.push_back({"--" + option.name, option.print(model.defaults)});
    read_options(experiment);
    check_design();
    if (!plan_.design.from.empty()) {
      plan_.checkpoint = std::make_shared<const SharedCheckpoint>(plan_.design.from, model.name);
      adopt_saved_options();
    }
  }

  ExperimentPlan finish() && {
    for (std::vector<std::string>& values : factors_.combinations()) add_setting(std::move(values));
    check_samples();
    const Config& given = factors_.common().config;
    plan_.shared = {.lps = 1,
                    .threads = given.threads,
                    .seed = plan_.settings.front().settings.config.seed,
                    .memory_limit = given.memory_limit,
                    .max_threads = given.max_threads};
    identify();
    return std::move(plan_);
  }

 private:
  void read_options(const Experiment& experiment) {
    const std::vector<Option> all = experiment_options(model_);
    Settings design{.model = ExperimentDesign{}};
    for (const auto& [name, text] : experiment.options) {
      const Option& option = find_option(all, name);
      const bool is_repeated = !plan_.identity.given.insert("--" + name).second;
      if (lists_option(factors_.options(), name)) {
        add_axis(read_axis(option, text));
      } else if (is_repeated) {
        throw ConfigError(fmt::format("--{} is given twice: give one value", name));
      } else {
        set_option(option, text, design);
      }
    }
    plan_.design = part_of<ExperimentDesign>(design);
    plan_.varied = factors_.varied_names();
  }

  [[nodiscard]] bool is_seed(const std::string& name) const {
    return (name == "seed" || name == "seed-text") && !lists_option(model_.options, name);
  }

  void add_axis(const Axis& axis) {
    if (axis.texts.size() > 1 && is_seed(axis.option)) {
      throw ConfigError(fmt::format(
          "--{} takes one value in an experiment: --replications runs each setting with several seeds",
          axis.option));
    }
    if (axis.texts.size() > 1 && !lists_option(result_options_, axis.option)) {
      throw ConfigError(
          fmt::format("--{} takes one value in an experiment, because it does not change the model's results; "
                      "the command study compares speeds",
                      axis.option));
    }
    factors_.add(axis);
  }

  void check_design() const {
    const ExperimentDesign& design = plan_.design;
    if (design.max_replications && !design.precision)
      throw ConfigError("--max-replications limits --precision; for a fixed number, give --replications");
    if (design.max_replications && design.replications > design.max_replications) {
      throw ConfigError(fmt::format("--replications {} is above --max-replications {}", *design.replications,
                                    *design.max_replications));
    }
    const double settings = factors_.count();
    if (settings > most_experiment_settings ||
        settings * static_cast<double>(design.most_replications()) > most_experiment_runs) {
      throw ConfigError(fmt::format(
          "{:.0f} settings with {} replications are too many: an experiment is limited to {:.0f} settings and "
          "{:.0f} runs; shorten the lists, or lower --{}replications",
          settings, design.most_replications(), most_experiment_settings, most_experiment_runs,
          design.precision ? "max-" : ""));
    }
  }

  // An option that is not given keeps the value that it had when the checkpoint was saved.
  void adopt_saved_options() {
    std::string adopted;
    for (const Option& option : result_options_) {
      const std::optional<std::string> saved = plan_.checkpoint->saved_value(option.name);
      if (!saved || plan_.identity.given.contains("--" + option.name) || is_seed(option.name) ||
          option.name == "end")
        continue;
      if (names_a_file(option)) {
        throw ConfigError(fmt::format("--from {} was saved with --{} FILE: give that option too",
                                      plan_.design.from, option.name));
      }
      const std::string before = to_text(option.print(factors_.common()));
      if (option.parse(*saved, factors_.common()) && to_text(option.print(factors_.common())) != before)
        adopted += fmt::format(" --{}={}", option.name, *saved);
    }
    if (!adopted.empty()) add_note("these options are taken from the checkpoint:" + adopted);
  }

  void add_setting(std::vector<std::string> values) {
    const Settings given = factors_.settings_for(values);
    PlannedSetting setting{
        .values = std::move(values), .factory = inputs_.factory_for(given), .settings = given, .config = {}};
    const auto refuse = [&](const std::exception& error) {
      throw ConfigError(
          plan_.varied.empty()
              ? error.what()
              : fmt::format("with {}: {}", values_text(plan_.varied, setting.values), error.what()));
    };
    try {
      setting.settings.config.threads = 1;
      const std::unique_ptr<AnySimulation> trial = setting.factory(setting.settings);
      setting.settings = trial->settings();
      if (plan_.checkpoint) check_start(*trial);
    } catch (const ConfigError& error) {
      refuse(error);
    } catch (const MemoryError& error) {
      refuse(error);
    }
    setting.settings.partitioner = given.partitioner;  // A run with several threads chooses again.
    setting.config = option_fields(result_options_, setting.settings);
    for (const std::string& warning : setting.settings.warnings) add_note("warning: " + warning);
    add_digests(given);
    plan_.settings.push_back(std::move(setting));
  }

  void check_start(AnySimulation& trial) const {
    const Settings& settings = trial.settings();
    const SharedCheckpoint& checkpoint = *plan_.checkpoint;
    const std::string reached = fmt::format("--from {} is at time {}", plan_.design.from, checkpoint.time());
    if (settings.end && *settings.end <= checkpoint.time())
      throw ConfigError(fmt::format("{}: give a later --end than {}", reached, *settings.end));
    const bool is_as_saved = to_text(settings.warmup) == checkpoint.saved_value("warmup").value_or("0");
    if (model_.has_warmup && settings.warmup < checkpoint.time() && !is_as_saved) {
      throw ConfigError(fmt::format("{}, so the statistics cannot be reset at --warmup {}: give at least {}",
                                    reached, settings.warmup, checkpoint.time()));
    }
    checkpoint.load_into(*trial.resumable(), plan_.seed(0));
  }

  void check_samples() const {
    if (!plan_.design.sample_every) return;
    const Time start = plan_.checkpoint ? plan_.checkpoint->time() : 0;
    double rows = 0;
    for (const PlannedSetting& setting : plan_.settings) {
      const double samples =
          std::ceil((setting.settings.end.value_or(start) - start) / *plan_.design.sample_every);
      rows += samples * static_cast<double>(plan_.design.least_replications());
      if (samples > most_series_samples || rows > most_series_rows) {
        throw ConfigError(
            fmt::format("--sample-every {} gives too many samples: an experiment is limited to {} "
                        "for each run and {:.0f} in all; give a longer time",
                        *plan_.design.sample_every, most_series_samples, most_series_rows));
      }
    }
  }

  void add_note(std::string note) {
    if (std::ranges::count(plan_.notes, note) == 0) plan_.notes.push_back(std::move(note));
  }

  void add_digests(const Settings& settings) {
    for (const Option& option : model_.options) {
      const std::string file = possible_file(option, settings);
      if (file.empty() || !digested_.insert(file).second) continue;
      std::string digest = digest_of_file(file);
      plan_.reads_a_pipe |= digest.empty() && names_a_file(option);
      if (!digest.empty()) digests_.emplace_back(std::move(digest));
    }
  }

  // The number of replications is not part of the identity, so more can be added.
  void identify() {
    Fields& fields = plan_.identity.fields;
    fields = {{"command", "experiment"},
              {"model", model_.name},
              {"varied options", List(plan_.varied.begin(), plan_.varied.end())}};
    for (Field& field : factors_.fields()) {
      if (lists_option(result_options_, field.key.substr(2))) fields.push_back(std::move(field));
    }
    const std::optional<Time> period = plan_.design.sample_every;
    fields.push_back({"the time between samples", period ? Value(*period) : Value()});
    fields.push_back({"the checkpoint to start from", plan_.checkpoint ? plan_.checkpoint->digest() : ""});
    fields.push_back({"the contents of input files", digests_});
    fields.push_back({build_key, build_stamp()});
  }

  const ModelDescription& model_;
  std::vector<Option> result_options_;
  Factors factors_;
  InputCache inputs_;
  std::set<std::string> digested_;
  List digests_;
  ExperimentPlan plan_;
};

}  // namespace

std::uint64_t ExperimentPlan::seed(std::size_t replication) const {
  return replication_seed(shared.seed, replication);
}

Time ExperimentPlan::sample_time(std::size_t setting, std::size_t index) const {
  const Time period = design.sample_every.value();
  // Rounded to 14 digits, so that three periods of 0.1 are 0.3.
  const auto multiple = [&](double count) {
    return parse_number<Time>(fmt::format("{:.14g}", count * period)).value_or(never);
  };
  const Time start = checkpoint ? checkpoint->time() : 0;
  double first = std::floor(start / period) + 1;
  if (multiple(first) <= start) ++first;
  return std::min(multiple(first + static_cast<double>(index)), settings[setting].settings.end.value_or(never));
}

std::string ExperimentPlan::default_folder() const {
  return fmt::format("experiment-{}-{:08x}", model,
                     static_cast<std::uint32_t>(std::hash<std::string>{}(to_text(identity.fields))));
}

std::string values_text(const std::vector<std::string>& varied, const std::vector<std::string>& values) {
  std::string text;
  for (std::size_t index = 0; index < varied.size(); ++index)
    text += fmt::format("{}{}={}", index == 0 ? "" : " ", varied[index], values[index]);
  return text;
}

ExperimentPlan plan_experiment(const ModelDescription& model, const Experiment& experiment) {
  return ExperimentPlanner(model, experiment).finish();
}

}  // namespace weft::detail
