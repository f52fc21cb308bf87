// Whoever decides when a simulation changes its gear or its placement. The engine carries that out.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <weft/api/result.hpp>
#include "../../sched/partition/owners.hpp"
#include "gear.hpp"

namespace weft::detail {

class Team;

/// Times are those of `Result::wall_seconds`, in nanoseconds.
struct Situation {
  const Team& team;
  Nanoseconds now = 0;
  Nanoseconds run_began = 0;
  Nanoseconds delivering = 0;  ///< The calling thread's time for records so far.
  Time end = never;
  /// Whether several workers of an optimistic run may keep no history, and what it takes to let them start.
  bool may_drop_history = false;
  Nanoseconds snapshot_cost = 0;
};

struct Course {
  Gear gear;
  std::optional<Owners> owners{};  ///< Needed if the number of workers changes.
};

/// All its functions are called on the thread that runs the simulation.
class Pilot {
 public:
  virtual ~Pilot() = default;

  /// A lone worker has called `init` for `done` LPs. Says whether to steer before the rest.
  virtual bool wants_to_share_init(LpId done, Nanoseconds elapsed) = 0;

  /// While the workers run. Returns when, as a `Situation::now`, it wants to watch again.
  virtual Nanoseconds watch(const Situation& situation) = 0;
  /// Whether the workers should be brought to one point, for it to steer.
  [[nodiscard]] virtual bool wants_to_steer() const = 0;

  /// With the workers at rest at `time`: when it wants to, and when the gear needs a history and has none.
  virtual std::optional<Course> steer(const Situation& situation, Time time) = 0;
  /// After each `steer`. If the system refused threads for the course, the team is as it was.
  virtual void follow_up(const Situation& situation, std::uint64_t moved_lps) = 0;

  [[nodiscard]] virtual std::vector<Tuning> choices() const = 0;
};

}  // namespace weft::detail
