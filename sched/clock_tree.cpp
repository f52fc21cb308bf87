#include "clock_tree.hpp"

namespace weft::detail {

void ClockTree::reset(WorkerId workers, Time time) {
  if (workers != workers_) {
    workers_ = 0;  // In case an allocation below throws.
    levels_.clear();
    for (WorkerId count = workers; count > 1; count = (count + width - 1) / width) {
      std::vector<Node>& level = levels_.emplace_back((count + width - 1) / width);
      for (WorkerId each = 0; each < count; ++each) ++level[each / width].used;
    }
    workers_ = workers;
  }
  for (std::vector<Node>& level : levels_) {
    for (Node& node : level) {
      // Relaxed, because starting the workers synchronises with it.
      for (WorkerId each = 0; each < node.used; ++each) node.times[each].store(time, std::memory_order_relaxed);
    }
  }
}

// A worker that stores in a slot checks it again afterwards, so no slot is left out of date.
void ClockTree::pass_up(WorkerId worker, Bus bus) {
  WorkerId index = worker / width;
  for (std::size_t level = 0; level + 1 < levels_.size(); ++level, index /= width) {
    const Node& node = levels_[level][index];
    std::atomic<Time>& slot = levels_[level + 1][index / width].times[index % width];
    bool has_changed = false;
    for (Time least = 0; (least = node.least_but(width)) != bus.read(slot); has_changed = true)
      bus.write(slot) = least;
    if (!has_changed) return;
  }
}

Time ClockTree::furthest_near(WorkerId worker, Bus bus) const {
  if (levels_.empty()) return 0;
  const Node& node = bus.read(levels_.front()[worker / width]);
  Time furthest = 0;
  for (WorkerId each = 0; each < node.used; ++each) {
    if (each != worker % width) furthest = std::max(furthest, node.times[each].load());
  }
  return furthest;
}

}  // namespace weft::detail
