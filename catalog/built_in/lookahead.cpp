#include "lookahead.hpp"

#include <fmt/format.h>

#include <cmath>

#include <weft/api/errors.hpp>

namespace weft::detail {

bool needs_lookahead(const Config& config) {
  return config.sync == Sync::null_message || config.sync == Sync::window;
}

void fit_lookahead(Config& config, Time least_delay, std::string_view cause) {
  if (config.lookahead > least_delay)
    throw ConfigError(
        fmt::format("--lookahead {} is more than this model allows: {}", config.lookahead, cause));
  if (!needs_lookahead(config) || config.lookahead > 0) return;
  if (least_delay == 0) {
    throw ConfigError(fmt::format(
        "a conservative --sync needs a lookahead above 0, but {} (or use --sync optimistic)", cause));
  }
  config.lookahead = std::isinf(least_delay) ? 1 : least_delay;
}

}  // namespace weft::detail
