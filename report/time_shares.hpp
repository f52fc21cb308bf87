// Where the workers' time went, as shares of it.
#pragma once

#include <array>
#include <numeric>
#include <span>
#include <string>
#include <utility>

#include <weft/api/result.hpp>
#include "html/charts.hpp"

namespace weft::detail {

inline constexpr std::array time_share_names{"events", "rollback", "GVT", "inbox", "idle"};
inline constexpr std::array time_share_keys{"events", "rollback", "gvt", "inbox", "idle"};
using TimeShares = std::array<double, time_share_names.size()>;

/// In seconds, over all of `workers`.
inline TimeShares time_sums(std::span<const WorkerResult> workers) {
  TimeShares sums{};
  for (const WorkerResult& worker : workers) {
    const auto& [events, rollback, gvt, inbox, idle] = worker.seconds;
    const TimeShares seconds{events, rollback, gvt, inbox, idle};
    for (std::size_t part = 0; part < sums.size(); ++part) sums[part] += seconds[part];
  }
  return sums;
}

/// They add up to 1, or are all 0 if no time was measured.
inline TimeShares time_shares(std::span<const WorkerResult> workers) {
  TimeShares shares = time_sums(workers);
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share = total > 0 ? share / total : 0;
  return shares;
}

/// It has a layer for each share, and no bar yet.
inline BarChart time_chart(std::string title, std::string x_label, std::string y_label) {
  return {std::move(title),
          std::move(x_label),
          std::move(y_label),
          {time_share_names.begin(), time_share_names.end()}};
}

inline StackedBar time_bar(std::string name, std::span<const WorkerResult> workers) {
  StackedBar bar{std::move(name), {}};
  for (const double share : time_shares(workers)) bar.values.push_back(100 * share);
  return bar;
}

}  // namespace weft::detail
