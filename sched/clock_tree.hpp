// Stores a time for each worker, and finds the minimum over the other workers by reading log8(workers) cache
// lines. Each line holds the times of eight workers, or the minimum of each of eight lines on the level below.
//
// Stores release and loads acquire, on every level. So a worker that finds no other worker's time before t has
// also seen everything that each of them did before publishing such a time.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <vector>

#include "../base/cache_line.hpp"
#include "../gvt/bus.hpp"
#include "../gvt/stamp.hpp"

namespace weft::detail {

class ClockTree {
 public:
  /// Call it while no worker runs. A single worker needs no nodes.
  void reset(WorkerId workers, Time time);

  void publish(WorkerId worker, Time time, Bus bus) {
    if (levels_.empty()) return;
    std::atomic<Time>& own = bus.write(levels_.front()[worker / width]).times[worker % width];
    if (levels_.size() == 1) return own.store(time, std::memory_order_release);
    own = time;
    pass_up(worker, bus);
  }

  /// The minimum over the other workers. Infinite if there are none.
  [[nodiscard]] Time slowest_but(WorkerId worker, Bus bus) const {
    Time slowest = never;
    for (const std::vector<Node>& level : levels_) {
      slowest = std::min(slowest, bus.read(level[worker / width]).least_but(worker % width));
      worker /= width;
    }
    return slowest;
  }

  /// The latest time among the other workers that share a cache line with `worker`.
  [[nodiscard]] Time furthest_near(WorkerId worker, Bus bus) const;

  void prefetch(WorkerId worker) const {
    if (!levels_.empty()) __builtin_prefetch(&levels_.front()[worker / width]);
  }

 private:
  static constexpr WorkerId width = cache_line / sizeof(Time);

  struct alignas(2 * cache_line) Node {
    std::array<std::atomic<Time>, width> times;
    WorkerId used = 0;  // On a separate cache line, which is not written during a launch.

    [[nodiscard]] Time least_but(WorkerId place) const {
      Time least = never;
      for (WorkerId each = 0; each < used; ++each) {
        if (each != place) least = std::min(least, times[each].load());
      }
      return least;
    }
  };

  void pass_up(WorkerId worker, Bus bus);

  WorkerId workers_ = 0;
  std::vector<std::vector<Node>> levels_;  // From the leaves to the root.
};

}  // namespace weft::detail
