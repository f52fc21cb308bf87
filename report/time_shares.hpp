// Where the workers' time went, as shares of it.
#pragma once

#include <array>
#include <span>

#include <weft/api/result.hpp>

namespace weft::detail {

inline constexpr std::array time_share_names{"events", "rollback", "GVT", "inbox", "idle"};
using TimeShares = std::array<double, time_share_names.size()>;

/// Over all of `workers`. They add up to 1, or are all 0 if no time was measured.
inline TimeShares time_shares(std::span<const WorkerResult> workers) {
  TimeShares shares{};
  double total = 0;
  for (const WorkerResult& worker : workers) {
    const auto& [events, rollback, gvt, inbox, idle] = worker.seconds;
    const TimeShares seconds{events, rollback, gvt, inbox, idle};
    for (std::size_t part = 0; part < shares.size(); ++part) {
      shares[part] += seconds[part];
      total += seconds[part];
    }
  }
  for (double& share : shares) share = total > 0 ? share / total : 0;
  return shares;
}

}  // namespace weft::detail
