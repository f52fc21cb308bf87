// The comma lists that the options of a sweep take.
#pragma once

#include <string>
#include <string_view>

#include "../catalog/options/option.hpp"
#include "sweep.hpp"

namespace weft::detail {

/// Splits `list` at its commas. `\,` is a comma within a value. A lone comma, or the name of an existing file,
/// is a single value. `...` continues the two or three numbers before it, up to the number after it. The
/// progression is geometric if that reaches the number exactly, and otherwise arithmetic. Throws `ConfigError`.
Axis read_axis(const Option& option, std::string_view list);

}  // namespace weft::detail
