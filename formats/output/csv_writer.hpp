// CSV that programs read back exactly and that a spreadsheet opens safely.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "row_writer.hpp"

namespace weft::detail {

/// Cells are quoted as in RFC 4180, and rows end with a line feed. The sink gets whole rows, many at a time.
class CsvWriter final : public RowWriter {
 public:
  explicit CsvWriter(std::function<void(std::string_view)> sink);

  /// Text that a spreadsheet would take for a formula gets an apostrophe in front.
  CsvWriter& text(std::string_view cell) override;
  /// The shortest digits that read back as `cell`.
  CsvWriter& real(double cell) override;
  CsvWriter& whole(std::uint64_t cell) override;
  CsvWriter& integer(std::int64_t cell) override;
  CsvWriter& flag(bool cell) override { return text(cell ? "true" : "false"); }
  void end_row() override;

  /// Passes all complete rows to the sink. The destructor does not flush, because the sink may throw.
  void flush();

 private:
  void begin_cell();

  std::function<void(std::string_view)> sink_;
  std::string buffer_;
  std::size_t row_start_ = 0;
  bool row_has_cells_ = false;
};

}  // namespace weft::detail
