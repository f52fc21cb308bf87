// The choices that a user has in how workers are scheduled.
#pragma once

#include "weft/gvt/stamp.hpp"

namespace weft {

/// How workers keep events in order. The result is the same under each.
enum class Sync { sequential, optimistic, null_message, window };

/// The queue through which a worker receives from the others.
enum class Inbox { moodycamel, tbb };

/// Which worker owns which LP: runs of consecutive LPs, or one LP to each worker in turn. `automatic` starts
/// with runs, and moves LPs to even out the workers' time.
enum class Placement { block, round_robin, automatic };

/// How far a Time Warp worker may run ahead. See docs/synchronisation.md.
enum class Throttle { adaptive, none, window, probability, penalty };

/// Declares that `from` may send to `to`, with a delay of at least `lookahead`.
struct Link {
  LpId from = 0;
  LpId to = 0;
  Time lookahead = 0;
};

/// The options of `Sync::null_message`.
struct NullMessageOptions {
  /// A busy worker sends them once in this much simulated time; 0: after every batch. A blocked one always
  /// does.
  Time interval = 0;
  bool cancellation = true;    ///< A newer one replaces one that has not been read yet.
  bool skip_idle_time = true;  ///< Clocks jump to the next event, and do not crawl there a lookahead at a time.
};

}  // namespace weft
