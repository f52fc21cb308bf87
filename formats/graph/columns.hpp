// Works out which columns of an edge list hold the source, the target and the weight.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "../text/input_error.hpp"

namespace weft::detail {

/// Counted from 0.
struct Columns {
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight{};
};

struct HeaderRow {
  std::vector<std::string> names;
  LineNumber line = no_line;
};

/// The source and the target, if `names` has a usual pair such as "From" and "To".
std::optional<Columns> recognise_ends(const std::vector<std::string>& names);

/// 0 for "weight", a higher number for a less common name of a weight, and nothing for any other name.
std::optional<std::size_t> rank_as_weight(std::string_view name);
inline bool is_weight_name(std::string_view name) { return rank_as_weight(name).has_value(); }
bool is_time_name(std::string_view name);
/// Whether `name` is that of a column with neither nodes nor weights, such as an id.
bool is_label_name(std::string_view name);

/// The source and the target, if the header suggests them without using a common pair of names. They are either
/// the two columns after a row index or a time, or two columns with names such as "person1" and "person2".
std::optional<Columns> hinted_ends(const std::vector<std::string>& names);
/// The first two columns that are neither an index nor a weight. Throws `InputError` if the header is
/// ambiguous.
Columns ends_by_position(const HeaderRow& header);
/// `numeric` tells which columns hold numbers. Throws `InputError` if the header is ambiguous.
std::optional<std::size_t> weight_column(const HeaderRow& header, const Columns& ends,
                                         const std::vector<bool>& numeric);

/// Parses `list`, which has the form of `GraphOptions::columns`. Throws `InputError` unless each entry is one
/// of the `count` columns.
Columns chosen_columns(std::string_view list, const HeaderRow& header, std::size_t count);

}  // namespace weft::detail
