// The list of choices in `Result::tuning`.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <weft/api/result.hpp>
#include "reasons.hpp"

namespace weft::detail {

class TuningLog {
 public:
  static constexpr std::size_t most_entries = 32;

  /// A new reason for staying on one worker replaces the old one, and a series of rebalancings makes one entry.
  /// The first reason says that the run is too short. It becomes `measuring` when another entry follows.
  void add(Time time, const ExecutionMode& mode, std::uint64_t moved_lps, const Reason& reason) {
    const bool stays_alone = mode.is_alone() && mode_ == mode;
    const bool is_still_balancing = reason.cause == Cause::imbalance && cause_ == Cause::imbalance;
    if (!stays_alone && !is_still_balancing) {
      if (cause_ == Cause::short_runs) entries_.back().reason = in_words({Cause::measuring}, {});
      if (entries_.size() == most_entries) entries_.erase(entries_.begin() + 1);
      entries_.push_back({entries_.empty() ? time : std::max(time, entries_.back().time), mode.workers, 0, ""});
    }
    if (!stays_alone) entries_.back().moved_lps += moved_lps;
    entries_.back().reason = in_words(reason, mode);
    mode_ = mode;
    cause_ = reason.cause;
  }

  [[nodiscard]] const std::vector<Tuning>& entries() const { return entries_; }

 private:
  std::vector<Tuning> entries_;
  // The mode and the cause of the last entry.
  std::optional<ExecutionMode> mode_;
  std::optional<Cause> cause_;
};

}  // namespace weft::detail
