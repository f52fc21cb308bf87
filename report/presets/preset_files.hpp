// Formats the results of a preset as an HTML page, CSV, JSON and text for a terminal.
#pragma once

#include <string>
#include <vector>

#include "preset_runner.hpp"

namespace weft::detail {

struct PresetResults {
  Preset preset;
  std::string command{};
  MachineFacts machine{};
  BuildFacts build{};
  std::vector<ExperimentResult> experiments{};  ///< Fewer than the preset's experiments if it was interrupted.
  std::vector<Fields> runs{};
  std::vector<std::string> warnings{};
  bool is_full = true;  ///< Whether it used as many LPs as the paper.
};

std::string preset_report(const PresetResults& results);
std::string preset_csv(const PresetResults& results);
std::string preset_json(const PresetResults& results);
std::string preset_summary(const PresetResults& results);

}  // namespace weft::detail
