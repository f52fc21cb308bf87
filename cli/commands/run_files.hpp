// The CSV files that a run writes while it goes: its records and its trace.
#pragma once

#include <deque>
#include <optional>
#include <string>

#include "../../catalog/model.hpp"
#include "../../checkpoint/contents.hpp"
#include "../../formats/output/output_file.hpp"
#include "growing_file.hpp"

namespace weft::detail {

bool are_one_file(const std::string& a, const std::string& b);

/// Throws `ConfigError` if two outputs would go to one place.
void refuse_shared_outputs(const Settings& settings, bool json);

/// Whether one of the files is standard output.
bool takes_standard_output(const Settings& settings);

class RunFiles {
 public:
  /// Opens those that the settings of `run` name, and has it write to them, on the first rank. `resumed` is
  /// null unless the run has checkpoints, and then holds any marks that it is to go on from.
  RunFiles(AnySimulation& run, const Notes* resumed);

  /// Whether `file`, of `option`, can be given the rows from before a checkpoint.
  static bool can_take_up(const Notes& resumed, const std::string& option, const std::string& file);
  /// Puts the rows so far on the disk, and notes them for a checkpoint.
  void mark(Notes& notes);

  void flush();
  /// Gives each its name, also after another has failed, and then throws as `OutputFile::commit` does.
  void commit();

 private:
  // It has one of the two files.
  struct Table {
    std::string option;
    std::optional<OutputFile> whole;
    std::optional<GrowingFile> growing;
    bool has_header = false;  // From before the checkpoint.
    CsvWriter csv{[this](std::string_view rows) { write(rows); }};

    void write(std::string_view rows);
  };

  CsvWriter& open(const std::string& option, const std::string& file, const Notes* resumed);

  std::deque<Table> tables_;
};

}  // namespace weft::detail
