#include "csv_writer.hpp"

#include <fmt/compile.h>

#include <array>
#include <utility>

#include "../text/number.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t batch_bytes = std::size_t{1} << 16U;

bool looks_like_formula(std::string_view cell) {
  if (cell.starts_with('+') || cell.starts_with('-')) {
    cell.remove_prefix(1);
    return cell.starts_with('-') || !parse_number<double>(cell);
  }
  return cell.find_first_of("=@\t\r") == 0;
}

template <class Number>
void append_number(std::string& text, Number number) {
  std::array<char, 32> digits{};
  text.append(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), number));
}

}  // namespace

CsvWriter::CsvWriter(std::function<void(std::string_view)> sink) : sink_(std::move(sink)) {}

CsvWriter& CsvWriter::text(std::string_view cell) {
  begin_cell();
  // Spreadsheets may also split at semicolons and tabs, which would let a formula begin within the cell.
  const bool is_quoted = cell.find_first_of(",\"\r\n;\t") != std::string_view::npos;
  if (is_quoted) buffer_ += '"';
  if (looks_like_formula(cell)) buffer_ += '\'';
  for (const char letter : cell) buffer_.append(letter == '"' ? 2 : 1, letter);
  if (is_quoted) buffer_ += '"';
  return *this;
}

CsvWriter& CsvWriter::real(double cell) {
  begin_cell();
  append_number(buffer_, cell);
  return *this;
}

CsvWriter& CsvWriter::whole(std::uint64_t cell) {
  begin_cell();
  append_number(buffer_, cell);
  return *this;
}

CsvWriter& CsvWriter::integer(std::int64_t cell) {
  begin_cell();
  append_number(buffer_, cell);
  return *this;
}

void CsvWriter::end_row() {
  if (buffer_.size() == row_start_) buffer_ += "\"\"";  // CSV readers would skip an empty line.
  buffer_ += '\n';
  row_start_ = buffer_.size();
  row_has_cells_ = false;
  if (row_start_ >= batch_bytes) flush();
}

void CsvWriter::flush() {
  if (row_start_ == 0) return;
  sink_(std::string_view(buffer_).substr(0, row_start_));
  buffer_.erase(0, std::exchange(row_start_, 0));
}

void CsvWriter::begin_cell() {
  if (std::exchange(row_has_cells_, true)) buffer_ += ',';
}

}  // namespace weft::detail
