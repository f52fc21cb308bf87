// Times the rounds of LB-EBT as its paper does: from when the first leaf reports until the last worker has the
// new GVT. No single worker sees both moments, so the workers record them here. The algorithm never reads these
// times.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <map>
#include <mutex>
#include <optional>

#include "stamp.hpp"

namespace weft::detail {

class RoundSpans {
 public:
  explicit RoundSpans(WorkerId workers) : workers_(workers) {}

  void note_leaf_report(std::uint64_t round, Nanoseconds now) {
    const std::scoped_lock lock(mutex_);
    Span& span = spans_[round];
    span.begin = std::min(span.begin, now);
  }

  /// Each worker calls it once for each round. The last call returns the duration of the round.
  std::optional<Nanoseconds> note_notification(std::uint64_t round, Nanoseconds now) {
    const std::scoped_lock lock(mutex_);
    Span& span = spans_.at(round);
    span.end = std::max(span.end, now);
    if (++span.notified < workers_) return std::nullopt;
    const Nanoseconds duration = span.end - span.begin;
    spans_.erase(round);
    return duration;
  }

 private:
  struct Span {
    Nanoseconds begin = std::numeric_limits<Nanoseconds>::max();
    Nanoseconds end = 0;
    WorkerId notified = 0;
  };

  WorkerId workers_;
  std::mutex mutex_;
  std::map<std::uint64_t, Span> spans_;
};

}  // namespace weft::detail
