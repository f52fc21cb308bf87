// Models the caches of a virtual machine, for the cache lines that workers share.
//
// It is a miss to read a line that another worker has since written, or to write a line that another worker
// holds. Misses that change a line's owner are served one at a time, so workers that contend for it queue up.
// Only additional readers of an unchanged line overlap.
#pragma once

#include <algorithm>
#include <cstdint>
#include <unordered_map>

#include "../../base/cache_line.hpp"
#include "../../gvt/bus.hpp"

namespace weft::detail {

struct VirtualMemory {
  struct Line {
    std::uint64_t version = 0;
    bool is_shared = false;  ///< A worker other than the last writer holds this version.
    // The interval of the latest series of back-to-back misses.
    double busy_from = 0;
    double busy_until = 0;
  };

  double miss_cost;
  std::unordered_map<std::uintptr_t, Line> lines{};
};

class VirtualCache {
 public:
  explicit VirtualCache(VirtualMemory& memory) : memory_(memory) {}

  /// Call it whenever `VirtualMemory::lines` is cleared.
  void clear() { copies_.clear(); }

  /// The first write to a line is not a miss.
  bool misses(const void* address, Touch touch) {
    Copy& copy = copy_of(address);
    if (copy.line->version == 0 && touch == Touch::write) copy.version = copy.line->version = 1;
    return copy.version != copy.line->version || (touch == Touch::write && copy.line->is_shared);
  }

  /// Serves a miss at `time`, and returns the time when the line arrives.
  double fetch(const void* address, Touch touch, double time) {
    Copy& copy = copy_of(address);
    VirtualMemory::Line& line = *copy.line;
    const bool changes_hands = touch == Touch::write || !line.is_shared;
    line.is_shared = touch == Touch::read;
    copy.version = touch == Touch::write ? ++line.version : line.version;
    // A worker in a long step may have accessed the line before this one in real order, but at a later virtual
    // time.
    if (time < line.busy_from) return time + memory_.miss_cost;
    const double end = std::max(time, line.busy_until) + memory_.miss_cost;
    if (!changes_hands) return end;
    if (time > line.busy_until) line.busy_from = time;
    return line.busy_until = end;
  }

 private:
  struct Copy {
    VirtualMemory::Line* line = nullptr;
    std::uint64_t version = 0;
  };

  Copy& copy_of(const void* address) {
    const std::uintptr_t number = reinterpret_cast<std::uintptr_t>(address) / cache_line;
    Copy& copy = copies_[number];
    if (copy.line == nullptr) copy.line = &memory_.lines[number];
    return copy;
  }

  VirtualMemory& memory_;
  std::unordered_map<std::uintptr_t, Copy> copies_;
};

}  // namespace weft::detail
