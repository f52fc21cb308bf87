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

/// Whether `text` begins with a spreadsheet's error value, such as #N/A.
bool starts_error_value(std::string_view text);

/// An error value is not a comment: it marks a row that lacks a node.
bool starts_comment(std::string_view text);

/// Without blanks or no-break spaces at either end.
std::string_view trimmed(std::string_view text);

std::string lower_case(std::string_view text);

/// Whether `text` looks like a number in any locale's notation, even if it is not a valid weight.
bool is_numeric(std::string_view text);

/// Whether `text` begins like the edge attributes that NetworkX writes: `{}` or `{'weight': 2}`.
bool starts_attributes(std::string_view text);

/// Reused from line to line, so that splitting does not allocate.
class Row {
 public:
  /// If the `delimiter` is a space, any sequence of spaces and tabs is one separator. Up to `margin` empty
  /// fields are dropped from the start of a row.
  explicit Row(char delimiter, std::size_t margin = 0) : delimiter_(delimiter), margin_(margin) {}

  /// The fields are valid until the next call, and only while `line` is.
  void split(std::string_view line);

  /// Empty beyond the last field.
  std::string_view operator[](std::size_t index) const {
    return index < cells_.size() ? cells_[index].text : std::string_view();
  }
  [[nodiscard]] bool quoted(std::size_t index) const { return cells_[index].quoted; }
  [[nodiscard]] std::size_t size() const { return cells_.size(); }
  /// The number of fields up to the last that is not empty. 0 for a blank row or a comment.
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
