// `weft study --preset`: a paper's experiments.
#include <fmt/format.h>

#include <utility>

#include <weft/api/errors.hpp>
#include "../../report/presets/presets.hpp"
#include "../terminal/console.hpp"
#include "../terminal/interrupt_guard.hpp"
#include "../terminal/progress_line.hpp"
#include "sweep.hpp"

namespace weft::detail {
namespace {

std::vector<Option> preset_options() {
  std::vector<std::string> names;
  for (const PresetName& preset : preset_names()) names.push_back(preset.name);
  const Syntax<std::size_t> listed = choice(names);
  Syntax<std::string> name = any_text(listed.wording);
  name.parse = [find = listed.parse](std::string_view text) {
    return find(text) ? std::optional<std::string>(text) : std::nullopt;
  };
  return {
      option("preset", &SweepChoices::preset, std::move(name),
             "Rerun a paper's experiment, in place of a model"),
      option("full", &SweepChoices::is_full, flag(), "Use as many LPs as the paper, which takes far longer"),
      out_option("preset-NAME")};
}

Ending carry_out_preset(const Program& program, const Arguments& arguments) {
  if (arguments.values.at("preset").empty())
    throw ConfigError("expected --preset, or a model before the options; see --help");
  if (arguments.names_model)
    throw ConfigError("--preset chooses its own models and settings: give either it or a model");
  const Settings settings = arguments.read(preset_options(), {.model = SweepChoices{}});
  const auto& choices = part_of<SweepChoices>(settings);

  const InterruptGuard guard;
  PresetRequest request{.name = choices.preset,
                        .folder = choices.out.empty() ? "preset-" + choices.preset : choices.out,
                        .command = arguments.typed,
                        .is_interrupted = [&] { return guard.signal() != 0; },
                        .is_full = choices.is_full};
  const std::string verdicts = [&] {
    ProgressLine line;
    if (ProgressLine::is_visible()) {
      request.on_progress = [&](double share, const std::string& experiment) {
        line.show(fmt::format("{:.0f}% | {}", 100 * share, experiment));
      };
    }
    request.on_warning = [&](const std::string& warning) {
      line.erase();
      complain(program.name, warning);
    };
    return run_preset(request);
  }();
  print(verdicts + files_text(request.folder));
  return {guard.signal()};
}

}  // namespace

void add_presets(Command& study, const Program& program) {
  study.groups.push_back({"Options of a preset", preset_options(), {.model = SweepChoices{}}});
  study.footer += fmt::format("\n  {} study --preset NAME\n\nPresets:", program.name);
  for (const PresetName& preset : preset_names())
    study.footer += fmt::format("\n  {:<14}{}", preset.name, preset.help);
  study.carry_out = [program](const Arguments& arguments) { return carry_out_preset(program, arguments); };
}

}  // namespace weft::detail
