// Which algorithms run, where a `Config` has a default that Weft may replace with a faster one.
#pragma once

#include <weft/api/config.hpp>
#include "../gvt/algorithm.hpp"
#include "transport/inbox.hpp"

namespace weft::detail {

/// Whether workers that could speculate may run within the lookahead instead.
inline bool allows_hybrid(const Config& config) {
  return config.sync == Sync::hybrid || (config.sync == Sync::optimistic && !config.exact_sync &&
                                         config.throttle == Throttle::adaptive && !config.make_throttle);
}

/// The queue that the workers of a resolved `config` receive through.
inline Inbox inbox_in_effect(const Config& config) {
  const bool is_default = config.inbox == Inbox::moodycamel && !config.exact_inbox;
  return is_default && has_many_senders(config.threads) ? Inbox::list : config.inbox;
}

/// Whether the GVT algorithm of `config` runs a thread of its own beside the workers.
inline bool has_gvt_helper(const Config& config) {
  return config.sync != Sync::sequential && config.sync != Sync::window &&
         make_gvt({.algorithm = config.gvt, .start = {}})->helper() != nullptr;
}

}  // namespace weft::detail
