// `weft study`: a sweep that is measured.
#include "study.hpp"

#include "../../study/cpus.hpp"
#include "commands.hpp"
#include "sweep.hpp"

namespace weft::detail {
namespace {

SweepKind study_kind() {
  return {.name = "study",
          .help = "Measure a sweep over any options, and write a report",
          .predicted = false,
          .repeat_help = "Timed runs of each setting, after one to warm up",
          .examples = {"", "--threads 1,2,4 --gvt fa,lb-ebt --repeat 5 --out gvt"},
          .overview = "--threads 1,2,4",
          .groups = {{"Where it runs", {cpus_option()}}}};
}

}  // namespace

Command study_command(const Program& program) {
  Command command = sweep_command(program, study_kind());
  if (program.offers_presets) add_presets(command, program);
  return command;
}

std::vector<Option> study_options(const ModelDescription& model) {
  std::vector<Option> options = sweep_options(model, false);
  for (Option& option : sweep_command_options(model, study_kind())) {
    if (option.name != "out") options.push_back(std::move(option));
  }
  return options;
}

SweepRequest study_request(const ModelDescription& model,
                           const std::vector<std::pair<std::string, std::string>>& options) {
  const std::vector<Option> known = study_options(model);
  Arguments arguments{.values = {{"out", {}}}};
  for (const Option& option : known) arguments.values[option.name];
  for (const auto& [name, text] : options) arguments.values[find_option(known, name).name].push_back(text);
  return read_sweep({}, model, study_kind(), arguments);
}

}  // namespace weft::detail
