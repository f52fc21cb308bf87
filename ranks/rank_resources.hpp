// A rank's share of the machine that it runs on, and its latency to the other ranks.
#pragma once

#include <vector>

#include "../gvt/stamp.hpp"
#include "../net/ranks.hpp"

namespace weft::detail {

struct RankResources {
  /// The CPUs reserved for this rank. Empty if there are too few, or other ranks may take them.
  std::vector<int> cpus;
  unsigned sharers = 1;   ///< The ranks on its machine, itself included.
  unsigned cores = 1;     ///< The fewest cores that any rank has to itself, and at least 1.
  Nanoseconds delay = 0;  ///< The latency of a message from the other ranks.
};

/// Collective.
RankResources resources_of(Ranks& ranks);

/// Restricts the calling thread to `cpus` while it exists. It does nothing if `cpus` is empty.
class AffinityGuard {
 public:
  explicit AffinityGuard(const std::vector<int>& cpus);
  AffinityGuard(const AffinityGuard&) = delete;
  AffinityGuard& operator=(const AffinityGuard&) = delete;
  ~AffinityGuard();

 private:
  std::vector<int> before_;
};

}  // namespace weft::detail
