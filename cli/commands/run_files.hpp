// The CSV files that a run writes while it goes: its records and its trace.
#pragma once

#include <deque>
#include <string>
#include <utility>

#include "../../catalog/model.hpp"
#include "../../formats/output/output_file.hpp"

namespace weft::detail {

/// Throws `ConfigError` if two outputs would go to one place.
void refuse_shared_outputs(const Settings& settings, bool json);

/// Whether one of the files is standard output.
bool takes_standard_output(const Settings& settings);

class RunFiles {
 public:
  /// Opens those that the settings of `run` name, and has it write to them.
  explicit RunFiles(AnySimulation& run);

  void flush();
  /// Gives each its name, also after another has failed, and then throws as `OutputFile::commit` does.
  void commit();

 private:
  struct Table {
    explicit Table(std::string name) : file(std::move(name)) {}

    OutputFile file;
    CsvWriter csv{[this](std::string_view rows) { file.write(rows); }};
  };

  std::deque<Table> tables_;
};

}  // namespace weft::detail
