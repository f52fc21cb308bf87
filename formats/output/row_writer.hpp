// Where the rows of a table go: to a CSV file, or to columns in memory.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>

namespace weft::detail {

/// Receives the cells of each row from left to right. All cells of a column come through the same function.
class RowWriter {
 public:
  virtual ~RowWriter() = default;

  virtual RowWriter& text(std::string_view cell) = 0;
  virtual RowWriter& real(double cell) = 0;
  virtual RowWriter& whole(std::uint64_t cell) = 0;
  virtual RowWriter& integer(std::int64_t cell) = 0;
  virtual RowWriter& flag(bool cell) = 0;
  virtual void end_row() = 0;
};

/// Writes a number, a `bool` or a string.
template <class Plain>
void write_cell(RowWriter& row, const Plain& cell) {
  if constexpr (std::is_same_v<Plain, bool>) {
    row.flag(cell);
  } else if constexpr (std::is_floating_point_v<Plain>) {
    row.real(static_cast<double>(cell));
  } else if constexpr (std::is_unsigned_v<Plain>) {
    row.whole(cell);
  } else if constexpr (std::is_integral_v<Plain>) {
    row.integer(cell);
  } else if constexpr (std::is_convertible_v<const Plain&, std::string_view>) {
    row.text(cell);
  } else {
    row.text(std::string(cell));
  }
}

}  // namespace weft::detail
