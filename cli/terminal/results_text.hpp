// A model's own results, for people.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "../../formats/json/value.hpp"

namespace weft::detail {

/// A key with spaces for its underscores.
std::string label_text(std::string key);

/// Counts with separators, other numbers to six digits, and a dash for null.
std::string result_text(const Value& value);

/// Whether `value` is a list of one or more objects with equally many keys.
bool is_table(const Value& value);

/// A line for each row, after `indent`, with each column as wide as its widest cell.
std::string aligned_text(const std::vector<std::vector<std::string>>& rows, const std::vector<bool>& is_left,
                         std::string_view indent);

/// The same without an indent, for cells that may quote a file. The first `text_columns` are aligned to the
/// left.
std::string terminal_table(std::vector<std::vector<std::string>> rows, std::size_t text_columns);

/// A heading and a line for each of the first rows of a list that `is_table`.
std::string table_text(const Field& table);

}  // namespace weft::detail
