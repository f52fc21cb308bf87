// `weft explain`: why a model stops scaling, from one sequential run.
#include <fmt/format.h>

#include <optional>

#include "../../catalog/explained_run.hpp"
#include "../../catalog/standstill_alarm.hpp"
#include "../../report/explanation_report.hpp"
#include "../terminal/console.hpp"
#include "../terminal/explanation_text.hpp"
#include "../terminal/interrupt_guard.hpp"
#include "../terminal/progress_line.hpp"
#include "commands.hpp"
#include "explanation_files.hpp"

namespace weft::detail {
namespace {

struct ExplainChoices {
  std::string out;
};

std::vector<Option> explain_options() {
  return {option("out", &ExplainChoices::out, any_text({"DIR", "the name of a folder"}),
                 "Also write explanation.json and explanation.html there")};
}

Explanation explain_with_progress(const Program& program, ExplainedRun& run) {
  ProgressLine line(run.simulation().settings().end);
  StandstillAlarm alarm;
  run.simulation().on_progress([&](const Progress& progress) {
    if (const std::optional<std::string> warning = alarm.warning_for(progress)) {
      line.erase();
      complain(program.name, *warning);
    }
    if (ProgressLine::is_visible()) line.show(progress);
  });
  return run.execute();
}

Ending carry_out_explain(const Program& program, const ModelDescription& model, const Arguments& arguments) {
  const Settings asked = arguments.read(all_options(model), model.defaults);
  const Settings choices = arguments.read(explain_options(), {.model = ExplainChoices{}});
  const std::string& folder = part_of<ExplainChoices>(choices).out;
  const SimulationFactory factory = model.load(asked);
  ExplainedRun run(factory, asked);
  const Settings& settings = run.simulation().settings();
  std::optional<ExplanationFiles> files;
  if (!folder.empty()) files.emplace(folder);
  for (const std::string& warning : settings.warnings) complain(program.name, "warning: " + warning);

  const InterruptGuard guard([&] { run.simulation().interrupt(); });
  const Explanation explanation = explain_with_progress(program, run);
  const std::string json = to_json(explanation_fields(model, settings, explanation)) + "\n";
  print(arguments.json ? json : explanation_text(model.name, settings.config, explanation));
  if (files) {
    files->write(json, explanation_report(model.name, explanation, arguments.typed));
    if (!arguments.json) print(fmt::format("\nWrote explanation.json and explanation.html in {}\n", folder));
  }
  return {explanation.reason == StopReason::interrupted ? guard.signal() : 0};
}

std::string explain_footer(const Program& program, const std::string& model) {
  return fmt::format(
      "It takes the options of run, and always runs sequentially. --threads chooses the number of threads that "
      "the\nverdict is about, and --placement the placement that is judged.\n\nExamples:\n"
      "  {0} explain {1}\n  {0} explain {1} --threads 16 --out why",
      program.name, model);
}

std::vector<OptionGroup> explain_groups(const ModelDescription& model) {
  std::vector<OptionGroup> groups = option_groups(model);
  groups.insert(groups.begin(), {"Options", explain_options(), {.model = ExplainChoices{}}});
  return groups;
}

}  // namespace

Command explain_command(const Program& program) {
  return for_each_model(program, {.name = "explain",
                                  .help = "Find out why a model stops scaling, and what would help",
                                  .example = "",
                                  .footer = std::bind_front(explain_footer, std::cref(program)),
                                  .json_help = "Print one JSON object in place of the text",
                                  .groups = explain_groups,
                                  .carry_out = carry_out_explain});
}

}  // namespace weft::detail
