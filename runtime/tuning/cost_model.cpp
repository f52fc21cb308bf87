#include "cost_model.hpp"

#include <algorithm>
#include <cmath>

namespace weft::detail {
namespace {

// In nanoseconds for each byte, measured with arrays, deques, maps and hash tables.
constexpr double copying_in_place = 0.1;
constexpr double copying_in_containers = 0.25;
constexpr double fresh_memory = 1.2;
// The copy of a container holds only its elements, without its links and its unused space.
constexpr double saved_share_of_containers = 0.5;
// The coast log and the copies evict the states themselves from the caches, which slows handlers by this share.
constexpr double crowded_caches = 0.15;
// The nodes of a large container are scattered in memory, which slows its copies at least this much.
constexpr double cold_restoring = 4;
// Taking a pending event out of one queue, and sorting it into another.
constexpr double moving_an_event = 30;
// With more than two workers, an outbox holds events back until a parcel has several.
constexpr double events_per_held_parcel = 4;

}  // namespace

// The time per event if workers run at most `window` events ahead. A batch is half of the window. Each batch
// reads and publishes a clock, and sends a parcel to some of the other workers.
TimePerEvent CostModel::within(double window, WorkerId workers, const PlacementQuality& placement) const {
  const double batch = std::max(1.0, window / 2);
  const double parcels =
      std::min(workers - 1.0, placement.crossing * batch / (workers > 2 ? events_per_held_parcel : 1));
  // The workers' shares of a window differ by chance. About half of that evens out before any has to wait.
  const double chance = std::sqrt(2 * std::log(workers) / window) / 2;
  return {.handling = workload_.event,
          .messages = 2 * costs_.message * placement.crossing + 2 * costs_.parcel * parcels / batch,
          .steps = (costs_.step + 2 * costs_.line) / batch + costs_.crowding,
          .waiting = chance * workload_.event + std::max(0.0, costs_.latency / window - workload_.event / 2)};
}

// A straggler rolls back an event, and all its consequences within the window. With periodic state saving at
// its best interval, copying and coasting forward together cost sqrt(2 * copy * event * rate).
void CostModel::add_speculation(TimePerEvent& time, double window, double stragglers, double restoring,
                                WorkerId workers) const {
  const double generations = window / 2 * workers / std::max(1.0, workload_.pending);
  const double undone = std::min(1 + 2 * generations, window / 2);
  time.undoing = stragglers * undone * (workload_.event + costs_.save + 2 * costs_.undo);
  time.steps += costs_.save + workload_.small_copy;
  if (workload_.state_bytes == 0) return;
  time.steps += costs_.save + crowded_caches * workload_.event;
  // Stragglers mostly hit the busiest LPs, whose states may be far larger than the mean.
  const double copying =
      undone * std::max(stragglers * later_copies() / workload_.lps, cold_restoring * restoring);
  time.saving = copying + std::sqrt(2 * copying * workload_.event);
}

void CostModel::add_idling(TimePerEvent& time, WorkerId workers, const PlacementQuality& placement) const {
  const double busy = time.handling + time.overhead() - time.waiting;
  time.waiting += busy * (workers / busy_workers(workers) - 1);
  // A worker that is rolled back becomes the slowest, and holds up all the workers that have reached the end of
  // their windows. On the virtual platform, each doubling of the workers adds about as much waiting time as
  // there is rollback time.
  time.waiting += (time.undoing + time.saving) * std::log2(workers / 2.0);
  time.imbalance = busy * (placement.imbalance - 1);
}

TimePerEvent CostModel::predict(const ExecutionMode& mode, const PlacementQuality& placement) const {
  if (mode.workers == 1) return {.handling = workload_.event};
  const auto& windows = PlacementQuality::windows;
  if (!mode.speculates) {
    const double safe = placement.lookahead * workload_.events_per_time / mode.workers;
    const bool is_unbounded = placement.lookahead > 0 && workload_.events_per_time == 0;
    const double window = is_unbounded ? windows.back() : std::clamp(safe, 1.0 / mode.workers, windows.back());
    TimePerEvent time = within(window, mode.workers, placement);
    add_idling(time, mode.workers, placement);
    return time;
  }
  // The throttle finds about the best window by itself.
  TimePerEvent best;
  for (std::size_t at = 0; at < windows.size(); ++at) {
    TimePerEvent time = within(windows[at], mode.workers, placement);
    add_speculation(time, windows[at], placement.stragglers[at], placement.restoring[at], mode.workers);
    add_idling(time, mode.workers, placement);
    if (at == 0 || time.overhead() < best.overhead()) best = time;
  }
  return best;
}

double CostModel::busy_overhead(const ExecutionMode& mode, const PlacementQuality& placement,
                                double batch) const {
  if (mode.workers == 1) return 0;
  TimePerEvent time = within(2 * batch, mode.workers, placement);
  if (mode.speculates) add_speculation(time, 2 * batch, 0, 0, mode.workers);
  return time.messages + time.steps;
}

double CostModel::wall_time(const ExecutionMode& mode, double overhead) const {
  const double work = workload_.event + overhead + (mode.caller_works ? workload_.delivering : 0);
  return std::max(workload_.delivering, work / mode.workers);
}

double CostModel::crossing_cost(Time delay, double target_share) const {
  constexpr double usual_window = 256;
  const double too_early = std::max(0.0, usual_window - delay * workload_.events_per_time);
  TimePerEvent time;
  add_speculation(time, usual_window, too_early * target_share / 2, 0, 2);
  return (2 * costs_.message + time.undoing + time.saving) / std::max(1.0, workload_.event);
}

bool CostModel::has_few_events() const {
  constexpr double busy_enough = 1.75;
  return busy_workers(2) < busy_enough;
}

// The mean number of workers that the pending events keep busy, as in a closed network of equal queues.
double CostModel::busy_workers(WorkerId workers) const {
  const double pending = std::max(1.0, workload_.pending);
  return workers * pending / (pending + workers - 1);
}

double CostModel::moving(double moved) const { return moving_an_event * workload_.pending * (1 + moved) / 2; }

double CostModel::later_copies() const {
  return copying_in_place * (workload_.state_bytes - workload_.heap_bytes) +
         copying_in_containers * workload_.heap_bytes;
}

double CostModel::first_copies() const {
  const double bytes = workload_.state_bytes - (1 - saved_share_of_containers) * workload_.heap_bytes;
  return later_copies() + fresh_memory * bytes;
}

}  // namespace weft::detail
