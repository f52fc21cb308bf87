// `weft experiment`: compares a model's results between settings, with confidence intervals.
#include "experiment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "../../experiment/files.hpp"
#include "../../report/experiment_report.hpp"
#include "../terminal/console.hpp"
#include "../terminal/experiment_text.hpp"
#include "../terminal/interrupt_guard.hpp"
#include "../terminal/shell_text.hpp"
#include "commands.hpp"
#include "sweep.hpp"

namespace weft::detail {
namespace {

Option experiment_out_option() { return out_option("experiment-MODEL-HASH"); }

Experiment read_experiment(const ModelDescription& model, const Arguments& arguments) {
  const Settings settings = arguments.read({experiment_out_option()}, {.model = SweepChoices{}});
  Experiment experiment{.out = part_of<SweepChoices>(settings).out};
  for (const Option& option : experiment_options(model)) {
    std::vector<std::string> texts = arguments.values.at(option.name);
    texts.erase(std::unique(texts.begin(), texts.end()), texts.end());
    for (std::string& text : texts) experiment.options.emplace_back(option.name, std::move(text));
  }
  return experiment;
}

bool has_failures(const ExperimentSummary& summary) {
  return std::ranges::any_of(summary.settings, [](const ExperimentRow& row) { return !row.failures.empty(); });
}

Ending carry_out_experiment(const Program& program, const ModelDescription& model, const Arguments& arguments) {
  const Experiment experiment = read_experiment(model, arguments);
  ExperimentPlan plan = plan_experiment(model, experiment);
  const std::string folder = experiment.out.empty() ? plan.default_folder() : experiment.out;
  const auto note = [&](const std::string& text) { complain(program.name, text); };
  const InterruptGuard guard;
  FinishedExperiment finished = [&] {
    ProgressLine line;
    const SweepHooks hooks{.on_note = note, .is_interrupted = [&] { return guard.signal() != 0; }};
    return run_experiment(std::move(plan), folder, with_progress(hooks, line));
  }();
  ExperimentSummary& summary = finished.summary;
  summary.command = experiment_command_text(program.name, model, experiment);
  const std::string files = write_experiment(finished, folder);
  print(arguments.json ? summary_json(summary)
                       : fmt::format("{}\nWrote {} in {}\n", experiment_text(summary), files, folder));
  print_cautions(program.name, summary);
  if (!summary.complete) return {guard.signal()};
  if (has_failures(summary))
    throw std::runtime_error("the other runs are saved, and the same command tries the failed ones again");
  return {};
}

std::vector<OptionGroup> experiment_groups(const ModelDescription& model) {
  std::vector<OptionGroup> groups = option_groups(model);
  groups.back().options = experiment_engine_options(model);
  groups.insert(groups.begin(), {{"Options", {experiment_out_option()}, {.model = SweepChoices{}}},
                                 {"Options", design_options(model), {.model = ExperimentDesign{}}}});
  return groups;
}

std::string experiment_footer(const Program& program, const std::string& model) {
  return fmt::format(
      "The model's options take lists, such as 1,2,3 or 0.1,0.2,...,0.9, and each combination is a setting. "
      "The\nfirst setting is the one that the others are compared with. After Ctrl-C, the same command "
      "resumes.\n\nExamples:\n  {0} experiment {1} --end 100,200 --replications 30\n"
      "  {0} experiment {1} --end 1000 --precision 2% --sample-every 10 --out steady",
      program.name, model);
}

}  // namespace

std::string experiment_command_text(const std::string& program, const ModelDescription& model,
                                    const Experiment& experiment) {
  std::vector<std::string> words{program, "experiment"};
  if (model.name != program) words.push_back(model.name);
  for (const auto& [name, text] : experiment.options) {
    if (affects_findings(model, name)) words.push_back(fmt::format("--{}={}", name, text));
  }
  return shell_text(words);
}

Command experiment_command(const Program& program) {
  return for_each_model(program,
                        {.name = "experiment",
                         .help = "Compare a model's results between settings, with confidence intervals",
                         .example = "--end 100,200 --replications 30",
                         .footer = std::bind_front(experiment_footer, std::cref(program)),
                         .json_help = "Print results.json in place of the table",
                         .groups = experiment_groups,
                         .carry_out = carry_out_experiment});
}

}  // namespace weft::detail
