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

/// 0 for "weight", and more for less usual names of one.
std::optional<std::size_t> rank_as_weight(std::string_view name);
inline bool is_weight_name(std::string_view name) { return rank_as_weight(name).has_value(); }
bool is_time_name(std::string_view name);
/// Of a column that holds neither nodes nor weights, such as an id.
bool is_label_name(std::string_view name);

/// The ends that the header points to without naming a usual pair: those after a row index or a time, or two
/// with twin names.
std::optional<Columns> hinted_ends(const std::vector<std::string>& names);
/// The first two. Throws `InputError` if the header leaves a choice.
Columns ends_by_position(const HeaderRow& header);
/// `numeric` tells which columns hold numbers. Throws `InputError` if the header leaves a choice.
std::optional<std::size_t> weight_column(const HeaderRow& header, const Columns& ends,
                                         const std::vector<bool>& numeric);

/// Those in `list`, as `GraphOptions::columns` gives them. Throws `InputError` unless all are among `count`.
Columns chosen_columns(std::string_view list, const HeaderRow& header, std::size_t count);

}  // namespace weft::detail
