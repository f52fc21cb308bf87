#include "presets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <system_error>

#include <weft/api/errors.hpp>
#include "../../formats/output/output_file.hpp"
#include "../../study/facts.hpp"
#include "preset_files.hpp"

namespace weft::detail {
namespace {

std::vector<Preset> all_presets() {
  return {lb_ebt_preset(), uml_preset(), prn_preset(), null_message_preset(), variants_preset()};
}

Preset find_preset(const std::string& name) {
  std::vector<std::string> names;
  for (const Preset& preset : all_presets()) {
    if (preset.name == name) return preset;
    names.push_back(preset.name);
  }
  throw ConfigError(fmt::format("--preset: expected {}, not '{}'", alternatives(names), name));
}

void prepare_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error)
    throw ConfigError(fmt::format("cannot create the folder {}: {}", folder.string(), error.message()));
  const OutputFile trial(folder / "report.html");
}

}  // namespace

std::vector<PresetName> preset_names() {
  std::vector<PresetName> names;
  for (const Preset& preset : all_presets()) names.push_back({preset.name, preset.help});
  return names;
}

std::string run_preset(const PresetRequest& request) {
  PresetResults results{find_preset(request.name), request.command, machine_facts(), build_facts()};
  results.is_full = request.is_full || results.preset.reduction.empty();
  prepare_folder(request.folder);
  PresetRunner runner(request, results.machine);
  const std::vector<PresetExperiment>& experiments = results.preset.experiments;
  for (const PresetExperiment& experiment : experiments) {
    try {
      results.experiments.push_back(runner.perform(experiment, results.experiments.size(), experiments.size()));
    } catch (const PresetInterrupted&) {
      break;
    }
  }
  results.runs = runner.records();
  results.warnings = runner.warnings();
  write_whole_files(request.folder, {{"results.csv", preset_csv(results)},
                                     {"results.json", preset_json(results)},
                                     {"report.html", preset_report(results)}});
  return preset_summary(results);
}

}  // namespace weft::detail
