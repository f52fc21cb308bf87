// The lookahead of a model whose delays come from its input.
#pragma once

#include <string_view>

#include <weft/api/config.hpp>

namespace weft::detail {

/// `least_delay` is that of any send to another LP, or infinite if there is none. A conservative mode takes it
/// as its lookahead, unless one is set. Throws `ConfigError`, ending in `cause`, if it is too short.
void fit_lookahead(Config& config, Time least_delay, std::string_view cause);

[[nodiscard]] bool needs_lookahead(const Config& config);

}  // namespace weft::detail
