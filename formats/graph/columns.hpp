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

bool is_weight_name(std::string_view name);

/// `numeric` tells which columns hold numbers. Throws `InputError` if the header leaves a choice.
Columns columns_of(const HeaderRow& header, const std::vector<bool>& numeric);

/// Those in `list`, as `GraphOptions::columns` gives them. Throws `InputError` unless all are among `count`.
Columns chosen_columns(std::string_view list, const HeaderRow& header, std::size_t count);

}  // namespace weft::detail
