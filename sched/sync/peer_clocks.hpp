// The other workers' published clocks, or promises. Each read may be a cache miss, so on a large machine only a
// few are refreshed at a time. A stale one is too low, which holds the worker back until it has been read
// again.
#pragma once

#include <algorithm>
#include <vector>

#include "../run.hpp"

namespace weft::detail {

class PeerClocks {
 public:
  using Reader = Time (Run::*)(WorkerId) const;

  PeerClocks(const Run& run, WorkerId self, Reader read = &Run::clock)
      : run_(run), read_(read), self_(self), seen_(run.workers(), run.start().time) {
    seen_[self] = never;
  }

  void prefetch() const {
    for (WorkerId read = 0, peer = next_; read < std::min(reads_per_step, run_.workers()); ++read) {
      peer = peer + 1 == run_.workers() ? 0 : peer + 1;
      if (peer != self_) run_.prefetch_clock(peer);
    }
  }

  Time slowest() {
    for (WorkerId read = 0; read < std::min(reads_per_step, run_.workers()); ++read) {
      next_ = next_ + 1 == run_.workers() ? 0 : next_ + 1;
      if (next_ != self_) seen_[next_] = (run_.*read_)(next_);
    }
    const auto slowest = std::ranges::min_element(seen_);
    const auto worker = static_cast<WorkerId>(slowest - seen_.begin());
    if (run_.workers() <= reads_per_step || worker == self_) return *slowest;
    const Time least = *slowest;
    *slowest = (run_.*read_)(worker);
    return least;
  }

 private:
  static constexpr WorkerId reads_per_step = 8;

  const Run& run_;
  Reader read_;
  WorkerId self_;
  WorkerId next_ = 0;
  std::vector<Time> seen_;
};

}  // namespace weft::detail
