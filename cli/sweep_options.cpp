#include "weft/cli/sweep_options.hpp"

#include <fmt/core.h>

#include <utility>

#include "weft/bench/presets/presets.hpp"
#include "weft/bench/study/plan.hpp"

namespace weft::detail {
namespace {

Option out_option(std::string_view by_default) {
  return option("out", &StudyChoices::out, any_text({"DIR", "the name of a folder"}),
                fmt::format("Where the results and the report go; if not given, {}", by_default));
}

}  // namespace

Settings study_defaults() { return {.model = StudyChoices{}}; }

std::vector<Option> study_options(bool predicted) {
  return {option("repeat", &StudyChoices::repeat, whole_number(1, most_study_runs),
                 predicted ? "Has no effect: a prediction is deterministic, and runs each setting once"
                           : "Timed runs of each setting, after one to warm up"),
          out_option(predicted ? "predict-MODEL-HASH" : "study-MODEL-HASH")};
}

std::vector<Option> preset_options() {
  std::vector<std::string> names;
  for (const PresetName& preset : preset_names()) names.push_back(preset.name);
  const Syntax<std::size_t> listed = choice(names);
  Syntax<std::string> name = any_text(listed.wording);
  name.parse = [find = listed.parse](std::string_view text) {
    return find(text) ? std::optional<std::string>(text) : std::nullopt;
  };
  return {option("preset", &StudyChoices::preset, std::move(name),
                 "Rerun a paper's experiment, in place of a model"),
          out_option("preset-NAME")};
}

std::string sweep_footer(const std::string& program, const std::string& model, bool predicted) {
  const std::string lists =
      "Every option of the model and the engine takes a list, such as 1,2,4 or 2,4,...,64. Write \\, for a "
      "comma\n"
      "within a value. After Ctrl-C, the same command resumes.\n\nExamples:";
  if (predicted) {
    return fmt::format(
        "{0}\n  {1} predict {2} --threads 2,4,...,256\n"
        "  {1} predict {2} --threads 8,16 --event-cost 2us --latency 100ns,1us",
        lists, program, model);
  }
  return fmt::format(
      "{0}\n  {1} study {2}\n  {1} study {2} --threads 1,2,4 --gvt fa,lb-ebt --repeat 5 --out gvt", lists,
      program, model);
}

}  // namespace weft::detail
