// The comma lists that the options of a sweep take.
#pragma once

#include <string>
#include <string_view>

#include "../catalog/options/option.hpp"
#include "sweep.hpp"

namespace weft::detail {

/// Splits `list` at its commas. `\,` is a comma within a value; a lone comma and the name of an existing file
/// are one value. `...` continues the two or three numbers before it, up to the one after it: by their ratio if
/// that lands there, or else by their difference. Throws `ConfigError`.
Axis read_axis(const Option& option, std::string_view list);

}  // namespace weft::detail
