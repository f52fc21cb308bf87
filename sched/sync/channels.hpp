// The channels between workers, each with the least lookahead of the links that it carries.
#pragma once

#include <span>
#include <vector>

#include <weft/api/config.hpp>
#include "../partition/owners.hpp"

namespace weft::detail {

class Channels {
 public:
  struct Channel {
    WorkerId from;
    WorkerId to;
    Time lookahead;
  };

  /// With no `links`, every worker has a channel to every other, with `lookahead`.
  Channels(const Owners& owners, Time lookahead, std::span<const Link> links);

  [[nodiscard]] WorkerId workers() const { return workers_; }
  [[nodiscard]] const std::vector<Channel>& all() const { return channels_; }
  /// The simulated time that a stop takes to reach other workers. No worker may be further than this ahead of
  /// another.
  [[nodiscard]] Time stop_delay() const { return stop_delay_; }
  /// The least delay of anything that passes between workers, including a stop.
  [[nodiscard]] Time least_lookahead() const { return least_; }

 private:
  WorkerId workers_;
  Time stop_delay_;
  Time least_;
  std::vector<Channel> channels_;
};

/// The least delay of anything that passes between workers, including a stop.
Time least_lookahead_between(const Owners& owners, Time lookahead, std::span<const Link> links);

/// A stop has the delay of the link with the longest lookahead.
Time stop_delay_for(Time lookahead, std::span<const Link> links);

}  // namespace weft::detail
