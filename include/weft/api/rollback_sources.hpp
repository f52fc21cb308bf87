// Where the rollbacks of a run came from.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "basics.hpp"

namespace weft {

struct RollbackSources {
  /// The rollbacks that have one kind of cause.
  struct Kind {
    std::uint64_t rollbacks = 0;
    std::uint64_t events = 0;   ///< The events that these rollbacks undid.
    std::uint64_t longest = 0;  ///< The most events that one rollback undid.
    /// A histogram of the events undone by one rollback. Its bins are 0 to 1, 2, 3 to 4, 5 to 8, and so on.
    std::array<std::uint64_t, 16> lengths{};
  };

  /// The rollbacks of `lp` that messages from `sender` caused.
  struct Pair {
    LpId sender = 0;
    LpId lp = 0;
    std::uint64_t primary = 0;
    std::uint64_t secondary = 0;
    std::uint64_t events = 0;  ///< The events that these rollbacks undid.
  };

  Kind primary{};    ///< An event arrived after its LP had handled a later one.
  Kind secondary{};  ///< Another rollback withdrew an event that had been handled.
  Kind forced{};     ///< The workers paused, or a worker's history was full.
  /// Up to ten, with the most rollbacks first. Among thousands of pairs, the counts may be too low.
  std::vector<Pair> pairs{};
};

}  // namespace weft
