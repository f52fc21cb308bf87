// What `study`, `predict`, `bench` and `study --preset` have in common.
#pragma once

#include <string>
#include <string_view>

#include "../../study/plan.hpp"
#include "../terminal/progress_line.hpp"
#include "command.hpp"

namespace weft::detail {

/// The values of these commands' own options, stored in `Settings::model`.
struct SweepChoices {
  unsigned repeat = 3;
  std::string out;
  std::string preset;
  bool is_fresh = false;
  bool is_quick = false;
  bool is_full = false;
  std::optional<double> precision{};
  double time_limit = StoppingRule{}.seconds;
  unsigned seeds = 1;
  std::string per_thread{};
};

Option out_option(std::string_view by_default);
Option fresh_option();

/// Adds to `hooks` the showing of progress on `line`, if standard error is a terminal.
SweepHooks with_progress(SweepHooks hooks, ProgressLine& line);

/// Runs `plan`, and shows its progress if standard error is a terminal.
StudyResults run_with_progress(Plan plan, const std::string& folder, SweepHooks hooks);

/// The last line of these commands' output.
std::string files_text(const std::string& folder);

/// Where `study` and `predict` differ.
struct SweepKind {
  std::string name;
  std::string help;
  bool predicted;
  std::string repeat_help;
  std::vector<std::string> examples;  ///< The arguments after the model in each example.
  std::string overview;               ///< The same, for the program's help.
  std::vector<OptionGroup> groups{};  ///< Option groups in addition to those of every sweep.
};

/// The command's own options, which take no lists.
std::vector<Option> sweep_command_options(const ModelDescription& model, const SweepKind& kind);

/// Throws `ConfigError`.
SweepRequest read_sweep(const Program& program, const ModelDescription& model, const SweepKind& kind,
                        const Arguments& arguments);

Command sweep_command(const Program& program, const SweepKind& kind);

/// Adds the option --preset to `study`.
void add_presets(Command& study, const Program& program);

}  // namespace weft::detail
