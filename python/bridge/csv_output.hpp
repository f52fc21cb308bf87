// The CSV file that the option `records` or `trace` names, for a simulation that may be run many times.
#pragma once

#include <string>

#include "../../formats/output/csv_writer.hpp"

namespace weft::detail {

/// It is never known whether a run is the last one, so the file is written in place, and is complete after each
/// `flush`.
class CsvOutput {
 public:
  /// `-` is standard output. Throws `ConfigError`, and leaves an existing file as it is.
  explicit CsvOutput(std::string file);
  CsvOutput(const CsvOutput&) = delete;
  CsvOutput& operator=(const CsvOutput&) = delete;
  ~CsvOutput();

  /// Empties the file, and returns its writer. The writer throws `std::system_error`.
  CsvWriter& begin();
  void flush() { csv_.flush(); }

 private:
  std::string file_;
  int descriptor_;
  CsvWriter csv_;
};

}  // namespace weft::detail
