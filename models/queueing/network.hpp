// A network of queues, as its file describes it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <weft/weft.hpp>

namespace weft::detail {

enum class ServiceDistribution { exponential, fixed, uniform, gamma, lognormal };

struct Route {
  LpId to = 0;
  double probability = 0;  ///< Above 0.
  /// The sum over this route and the station's earlier ones. The last is exactly 1 if no job leaves the network
  /// here.
  double cumulative = 0;
};

struct Station {
  std::string name;
  std::optional<Time> interarrival;  ///< The mean time between arrivals from outside.
  Time service = 1;                  ///< The mean.
  ServiceDistribution distribution = ServiceDistribution::exponential;
  double cv = 1;  ///< Gamma and lognormal: the standard deviation over the mean.
  std::uint32_t servers = 1;
  std::uint32_t jobs = 0;  ///< The number of jobs here at time 0.
  Time transit = 0;        ///< How long a job takes from here to its next station.
  std::vector<Route> routes;

  [[nodiscard]] bool has_exit() const { return routes.empty() || routes.back().cumulative < 1; }
};

/// A station's index is the number of its LP.
using Network = std::vector<Station>;

}  // namespace weft::detail
