#include "commands.hpp"

#include <cmath>
#include <optional>
#include <utility>

#include "../../catalog/explained_run.hpp"
#include "../../catalog/standstill_alarm.hpp"
#include "../../cli/commands/experiment.hpp"
#include "../../cli/commands/explanation_files.hpp"
#include "../../cli/commands/study.hpp"
#include "../../cli/terminal/shell_text.hpp"
#include "../../experiment/files.hpp"
#include "../../report/experiment_report.hpp"
#include "../../report/explanation_report.hpp"
#include "../../report/flat_tables.hpp"
#include "../../report/study_report.hpp"
#include "../../study/result_files.hpp"
#include "../../study/stored_study.hpp"
#include "supervisor.hpp"

namespace weft::detail {
namespace {

ModelDescription model_with_graphs(const CommandCall& call) {
  ModelDescription model = call.model;
  model.defaults.edge_lists = call.options.graphs;
  return model;
}

// The command line that would do the same, for the reports.
std::string equivalent_command(const CommandCall& call, const char* command) {
  std::vector<std::string> words{call.program, command};
  if (call.model.name != call.program) words.push_back(call.model.name);
  for (const auto& [name, text] : call.options.texts) words.emplace_back("--").append(name + '=').append(text);
  return shell_text(words);
}

SweepHooks hooks_for(Supervisor& supervisor) {
  const auto post_progress = [&](const SweepProgress& progress) {
    supervisor.post_progress(
        {{"fraction", static_cast<double>(progress.finished) / static_cast<double>(progress.total)},
         {"finished_runs", std::uint64_t{progress.finished}},
         {"total_runs", std::uint64_t{progress.total}},
         {"seconds_left", progress.seconds_left ? Value(*progress.seconds_left) : Value()}});
  };
  return {.on_progress = post_progress,
          .on_note = [&](const std::string& text) { supervisor.post_note(text); },
          .is_interrupted = [&] { return supervisor.is_interrupted(); }};
}

}  // namespace

Fields experiment_files(const CommandCall& call) {
  Supervisor supervisor(call.interpreter, call.listener);
  Fields files;
  supervisor.run([&] {
    const ModelDescription model = model_with_graphs(call);
    const Experiment experiment{call.options.texts, call.out};
    FinishedExperiment finished =
        run_experiment(plan_experiment(model, experiment), call.out, hooks_for(supervisor));
    finished.summary.command = experiment_command_text(call.program, model, experiment);
    if (!call.out.empty()) write_experiment(finished, call.out);
    files = {{"results.json", summary_json(finished.summary)}, {"runs.csv", runs_csv(finished.runs())}};
    if (finished.plan.design.sample_every) files.push_back({"series.csv", series_csv(finished.runs())});
  });
  return files;
}

Fields study_files(const CommandCall& call) {
  Supervisor supervisor(call.interpreter, call.listener);
  Fields files;
  supervisor.run([&] {
    const ModelDescription model = model_with_graphs(call);
    SweepRequest request = study_request(model, call.options.texts);
    request.folder = call.out;
    request.command = equivalent_command(call, "study");
    const StudyResults study = run_sweep(model, request, hooks_for(supervisor));
    if (!call.out.empty()) write_study(model, study, call.out);
    const auto& is_precise = request.stopping_rule.is_precise;
    if (study.complete && is_precise && !is_precise(study))
      supervisor.post_note("warning: --precision was not reached; a longer --time-limit adds more repeats");
    files = {{"results.json", results_json(model, study)},
             {"results.csv", results_csv(model, study)},
             {"points.csv", points_csv(study)},
             {"workers.csv", workers_csv(study)}};
  });
  return files;
}

Fields explanation_files(const CommandCall& call) {
  const Settings asked = settings_from(call.model, call.options);
  std::optional<ExplainedRun> run;
  call.interpreter.without_gil([&] { run.emplace(call.model.load(asked), asked); });
  AnySimulation& simulation = run->simulation();
  const Settings& settings = simulation.settings();
  std::optional<ExplanationFiles> stored;
  if (!call.out.empty()) stored.emplace(call.out);

  Supervisor supervisor(call.interpreter, call.listener);
  for (const std::string& warning : settings.warnings) supervisor.post_note("warning: " + warning);
  StandstillAlarm alarm;
  simulation.on_progress([&](const Progress& progress) {
    if (const std::optional<std::string> warning = alarm.warning_for(progress)) supervisor.post_note(*warning);
    supervisor.post_progress(progress_fields(progress, settings.end.value_or(0)));
  });
  Explanation explanation;
  supervisor.run([&] { explanation = run->execute(); }, [&] { simulation.interrupt(); });
  const std::string json = to_json(explanation_fields(call.model, settings, explanation)) + "\n";
  if (stored)
    stored->write(json, explanation_report(call.model.name, explanation, equivalent_command(call, "explain")));
  return {{"explanation.json", json}};
}

Fields check_stored_results(const std::string& file) {
  const Value whole = parsed_results(file);
  if (const JsonPlace stored(whole, file); is_experiment_summary(stored)) {
    read_summary(stored);
    return {};
  }
  const StudyResults study = read_study(file).results;
  return {{"points.csv", points_csv(study)}, {"workers.csv", workers_csv(study)}};
}

Fields progress_fields(const Progress& progress, Time end) {
  return {{"fraction", end > 0 && std::isfinite(end) ? Value(progress.gvt / end) : Value()},
          {"time", progress.gvt},
          {"committed_events", progress.committed_events},
          {"memory_bytes", progress.memory_bytes}};
}

}  // namespace weft::detail
