// The papers' experiments, rerun at a size that suits this machine. See docs/presets.md.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <weft/api/virtual_machine.hpp>
#include "../../study/calibration/calibration.hpp"

namespace weft::detail {

struct PresetName {
  std::string name;
  std::string help;  ///< One line.
};

std::vector<PresetName> preset_names();

struct PresetRequest {
  std::string name;
  std::filesystem::path folder;  ///< Created if need be.
  std::string command{};         ///< The command line, for the report.
  double scale = 1;              ///< Below 1, runs are smaller and shorter, and their verdicts mean less.
  /// Called before each run, with the share of the preset that is done and the name of the experiment.
  std::function<void(double, const std::string&)> on_progress{};
  /// Polled between and during runs. Once it returns true, the finished experiments are written and the rest
  /// are skipped.
  std::function<bool()> is_interrupted{};
  std::optional<Costs> machine_costs{};  ///< If set, only the costs that belong to a model are calibrated.
  /// Called once for each warning, such as that the machine is busy. The warnings also appear in the files.
  std::function<void(const std::string&)> on_warning{};
  /// Asked before each sweep that times real threads, and before and after the calibration.
  std::function<bool()> is_machine_busy = machine_seems_busy;
  bool is_full = false;  ///< Use as many LPs as the paper, however long that takes.
};

/// Writes `report.html`, `results.csv` and `results.json`, and returns the paper's claims with their verdicts
/// as lines of text. An unknown name or a folder that cannot be written throws `ConfigError` before anything
/// runs.
std::string run_preset(const PresetRequest& request);

}  // namespace weft::detail
