// The lookahead of a model whose delays come from its input.
#pragma once

#include <string_view>

#include <weft/api/config.hpp>

namespace weft::detail {

/// `least_delay` is the minimum delay of any send to another LP, or infinite if there are none. A conservative
/// mode uses it as its lookahead, unless one is set. If it is too short, throws a `ConfigError` that includes
/// `cause`.
void fit_lookahead(Config& config, Time least_delay, std::string_view cause);

[[nodiscard]] bool needs_lookahead(const Config& config);

}  // namespace weft::detail
