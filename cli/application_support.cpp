#include "application_support.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include <weft/api/errors.hpp>
#include "../report/experiment_report.hpp"
#include "../report/study_report.hpp"
#include "../study/facts.hpp"
#include "../study/plan.hpp"
#include "../study/value_list.hpp"
#include "command_line.hpp"
#include "commands/commands.hpp"
#include "commands/experiment.hpp"
#include "terminal/shell_text.hpp"

namespace weft::detail {

void add_own_option(std::vector<Option>& options, Option added) {
  const std::string& name = added.name;
  if (name.empty() || name.starts_with('-') ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") != std::string::npos) {
    throw ConfigError(
        fmt::format("'{}' cannot name an option: use lower-case letters, digits and inner hyphens", name));
  }
  std::set<std::string> taken{"help", "json", "out", "repeat"};
  for (const Option& other : sweep_options({.name = "", .help = ""}, true)) {
    if (!other.is_overridable) taken.insert(other.name);
  }
  for (const Option& own : options) taken.insert(own.name);
  if (taken.contains(name)) throw ConfigError(fmt::format("there is already an option --{}", name));
  options.push_back(std::move(added));
}

int run_application(const ModelDescription& model, int argc, const char* const* argv,
                    const RankSource& join_ranks) {
  const Program program{
      .name = model.name, .version = "on Weft " + build_facts().version, .help = model.help, .models = {model}};
  // There is only one model, so its name may be left out.
  std::vector<const char*> words(argv, argv + argc);
  const bool takes_model = argc > 1 && std::ranges::any_of(commands_of(program), [&](const Command& command) {
                             return command.name == words[1] && !command.models.empty();
                           });
  if (takes_model && (argc == 2 || words[2][0] == '-')) words.insert(words.begin() + 2, model.name.c_str());
  return run_command_line(program, static_cast<int>(words.size()), words.data(), join_ranks);
}

std::vector<StudyRow> study_application(const ModelDescription& model, const Study& study) {
  SweepRequest sweep{
      .repeat = study.repeat, .predicted = study.predict, .folder = study.out, .explains = !study.out.empty()};
  const std::vector<Option> options = sweep_options(model, study.predict);
  std::vector<std::string> words{model.name, study.predict ? "predict" : "study",
                                 fmt::format("--repeat={}", study.repeat)};
  for (const auto& [name, list] : study.options) {
    const bool is_of_model = std::ranges::count(options, name, &Option::name) > 0;
    if (name == "per-thread" && !is_of_model) {
      sweep.per_thread = list;
    } else if (name == "seeds" && !is_of_model) {
      const std::optional<std::uint64_t> seeds = whole_number(1, most_study_runs).parse(list);
      if (!seeds)
        throw ConfigError(fmt::format("--seeds must be a whole number from 1 to {}", most_study_runs));
      sweep.seeds = static_cast<unsigned>(*seeds);
    } else {
      sweep.axes.push_back(read_axis(find_option(options, name), list));
    }
    words.push_back(fmt::format("--{}={}", name, list));
  }
  sweep.command = shell_text(words);
  const StudyResults results = run_sweep(model, sweep);
  if (!study.out.empty()) write_study(model, results, study.out);

  std::vector<StudyRow> rows;
  for (const StudyPoint& point : results.points) {
    rows.push_back({.options = {},
                    .threads = point.settings.config.threads,
                    .is_base = point.is_base,
                    .event_rate = point.median_rate,
                    .speedup = point.speedup,
                    .result = median_run(results, point).result});
    for (std::size_t axis = 0; axis < results.varied.size(); ++axis)
      rows.back().options[results.varied[axis]] = point.values[axis];
  }
  return rows;
}

ExperimentResults experiment_application(const ModelDescription& model, const Experiment& experiment) {
  FinishedExperiment finished = run_experiment(plan_experiment(model, experiment), experiment.out);
  finished.summary.command = experiment_command_text(model.name, model, experiment);
  if (!experiment.out.empty()) write_experiment(finished, experiment.out);

  ExperimentSummary& summary = finished.summary;
  for (std::size_t setting = 0; setting < summary.settings.size(); ++setting) {
    for (std::size_t replication = 0; replication < summary.replications; ++replication) {
      const RunResults* const run = finished.table.find({setting, replication});
      if (run == nullptr) continue;
      Measurements measurements;
      for (const std::string& name : run->names->list()) {
        if (const double number = number_in(run->value(name)); !std::isnan(number)) measurements[name] = number;
      }
      summary.settings[setting].runs.push_back({finished.plan.seed(replication), std::move(measurements)});
    }
  }
  return {std::move(summary.settings), summary.replications, std::move(summary.imprecise)};
}

}  // namespace weft::detail
