#include "control.hpp"

#include <algorithm>
#include <tuple>

namespace weft::detail {

void require_same_links(std::vector<Link> links, const Config& config) {
  const Grid grid(config.resolution);
  for (Link& link : links) link.lookahead = grid.round(link.lookahead);
  std::vector<Link> in_force = config.links;
  const auto key = [](const Link& link) { return std::tuple(link.from, link.to, link.lookahead); };
  const auto is_number = [](const Link& link) { return is_finite_amount(link.lookahead); };
  if (std::ranges::all_of(links, is_number)) {
    std::ranges::sort(links, {}, key);
    std::ranges::sort(in_force, {}, key);
    if (std::ranges::equal(links, in_force, {}, key, key)) return;
  }
  throw ConfigError(
      "set_model: the new model declares other links, and those of a simulation cannot change; "
      "set Config::links to links that suit both models, or load a checkpoint with the new one");
}

}  // namespace weft::detail
