// Splits a line into fields.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace weft::detail {

inline bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }
inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
inline bool starts_with_comment_sign(std::string_view text) {
  return text.starts_with('#') || text.starts_with('%');
}

/// Whether `text` begins as a spreadsheet's error value, such as #N/A.
bool starts_error_value(std::string_view text);

/// An error value is no comment: it marks a row that lacks a node.
bool starts_comment(std::string_view text);

/// Without blanks or no-break spaces at either end.
std::string_view trimmed(std::string_view text);

std::string lower_case(std::string_view text);

/// Whether `text` is meant as a number, in any convention, even one that is no valid weight.
bool is_numeric(std::string_view text);

/// Whether `text` begins as the edge attributes that NetworkX writes: `{}` or `{'weight': 2}`.
bool starts_attributes(std::string_view text);

/// Reused from line to line, so that splitting does not allocate.
class Row {
 public:
  /// With a space as the `delimiter`, any run of spaces and tabs separates. Leading `margin` fields are dropped
  /// while they are empty.
  explicit Row(char delimiter, std::size_t margin = 0) : delimiter_(delimiter), margin_(margin) {}

  /// The fields are valid until the next call, and as long as `line`.
  void split(std::string_view line);

  /// Empty beyond the last field.
  std::string_view operator[](std::size_t index) const {
    return index < cells_.size() ? cells_[index].text : std::string_view();
  }
  [[nodiscard]] bool quoted(std::size_t index) const { return cells_[index].quoted; }
  [[nodiscard]] std::size_t size() const { return cells_.size(); }
  /// Up to the last field that is not empty. 0 for a blank row or a comment.
  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] bool has_bad_quotes() const { return bad_quotes_; }

 private:
  struct Cell {
    std::string_view text;
    bool quoted = false;
  };

  void skip_padding(std::string_view& rest) const;
  [[nodiscard]] bool at_comment(std::string_view rest) const;
  std::string_view take_quoted(std::string_view& rest);
  std::string_view take_bare(std::string_view& rest) const;

  char delimiter_;
  std::size_t margin_;
  std::vector<Cell> cells_;
  std::string unquoted_;
  std::size_t width_ = 0;
  bool bad_quotes_ = false;
};

}  // namespace weft::detail
