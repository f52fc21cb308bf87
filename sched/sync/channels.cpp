#include "channels.hpp"

#include <algorithm>
#include <map>

namespace weft::detail {

Time stop_delay_for(Time lookahead, std::span<const Link> links) {
  for (const Link& link : links) lookahead = std::max(lookahead, link.lookahead);
  return lookahead;
}

Time least_lookahead_between(const Owners& owners, Time lookahead, std::span<const Link> links) {
  Time least = stop_delay_for(lookahead, links);
  for (const Link& link : links) {
    if (owners.of(link.from) != owners.of(link.to))
      least = std::min(least, std::max(lookahead, link.lookahead));
  }
  return least;
}

Channels::Channels(const Owners& owners, Time lookahead, std::span<const Link> links)
    : workers_(owners.workers()),
      stop_delay_(stop_delay_for(lookahead, links)),
      least_(least_lookahead_between(owners, lookahead, links)) {
  for (WorkerId from = 0; links.empty() && from < workers_; ++from) {
    for (WorkerId to = 0; to < workers_; ++to) {
      if (from != to) channels_.push_back({from, to, lookahead});
    }
  }
  std::map<std::pair<WorkerId, WorkerId>, Time> least_between;
  for (const Link& link : links) {
    const std::pair ends(owners.of(link.from), owners.of(link.to));
    if (ends.first == ends.second) continue;
    Time& least = least_between.try_emplace(ends, never).first->second;
    least = std::min(least, std::max(lookahead, link.lookahead));
  }
  for (const auto& [ends, least] : least_between) channels_.push_back({ends.first, ends.second, least});
}

}  // namespace weft::detail
