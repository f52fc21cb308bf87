// The CSV files that are written during a run: its records and its trace.
#pragma once

#include <deque>
#include <optional>
#include <string>

#include "../../catalog/model.hpp"
#include "../../checkpoint/contents.hpp"
#include "../../formats/output/output_file.hpp"
#include "growing_file.hpp"

namespace weft::detail {

/// Throws `ConfigError` if two outputs would go to one place, or if one would replace an input of the model.
void refuse_shared_outputs(const ModelDescription& model, const Settings& settings, bool json);

/// Whether one of the files is standard output.
bool takes_standard_output(const Settings& settings);

class RunFiles {
 public:
  /// On the first rank, opens the files that the settings of `run` name, and makes it write to them. `resumed`
  /// is null unless the run has checkpoints. Otherwise it holds any marks from which the files are to be
  /// continued.
  RunFiles(AnySimulation& run, const Notes* resumed);

  /// Whether `file`, the value of `option`, can be continued from the rows that were written before the
  /// checkpoint.
  static bool can_take_up(const Notes& resumed, const std::string& option, const std::string& file);
  /// Flushes the rows so far to disk, and records their marks in the notes of a checkpoint.
  void mark(Notes& notes);

  void flush();
  /// Commits every file, even after one has failed, and then throws as `OutputFile::commit` does.
  void commit();

 private:
  // Exactly one of `whole` and `growing` is set.
  struct Table {
    std::string option;
    std::optional<OutputFile> whole;
    std::optional<GrowingFile> growing;
    bool has_header = false;  // The header was written before the checkpoint.
    CsvWriter csv{[this](std::string_view rows) { write(rows); }};

    void write(std::string_view rows);
  };

  CsvWriter& open(const std::string& option, const std::string& file, const Notes* resumed);

  std::deque<Table> tables_;
};

}  // namespace weft::detail
