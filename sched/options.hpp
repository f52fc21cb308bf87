// The choices that a user has in how workers are scheduled.
#pragma once

#include "weft/gvt/stamp.hpp"

namespace weft {

/// How workers keep events in order. The result is the same under each.
enum class Sync { sequential, optimistic, null_message, window };

/// The queue through which a worker receives from the others.
enum class Inbox { moodycamel, tbb };

/// Which worker owns which LP: runs of consecutive LPs, or one LP to each worker in turn.
enum class Placement { block, round_robin };

}  // namespace weft
