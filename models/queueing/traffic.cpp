#include "traffic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>

namespace weft::detail {
namespace {

constexpr std::size_t most_overloads_named = 10;
constexpr std::size_t most_traffic_steps = 50'000'000;

// For each station, the routes that end there. Their `to` is the station that they come from.
using Inflows = std::vector<std::vector<Route>>;

Inflows inflows_of(const Network& network) {
  Inflows inflows(network.size());
  for (LpId from = 0; from < network.size(); ++from) {
    for (const Route& route : network[from].routes)
      inflows[route.to].push_back({.to = from, .probability = route.probability});
  }
  return inflows;
}

// The stations for which `is_start` holds, and all those that are reachable from them through `routes_of`.
template <class Predicate, class Routes>
std::vector<bool> stations_reached(const Network& network, Predicate is_start, Routes routes_of) {
  std::vector<bool> reached(network.size());
  std::vector<LpId> open;
  for (LpId lp = 0; lp < network.size(); ++lp) {
    if (is_start(network[lp])) open.push_back(lp);
  }
  while (!open.empty()) {
    const LpId lp = open.back();
    open.pop_back();
    if (reached[lp]) continue;
    reached[lp] = true;
    for (const Route& route : routes_of(lp)) open.push_back(route.to);
  }
  return reached;
}

double capacity_of(const Station& station) { return station.servers / station.service; }

double entry_rate_of(const Station& station) { return station.interarrival ? 1 / *station.interarrival : 0; }

// Solves the traffic equations by iteration, with each station's output limited to its capacity. The rates rise
// towards the solution, so reaching the step limit may miss an overload, but never reports a false one.
std::vector<double> arrival_rates(const Network& network, const Inflows& inflows,
                                  const std::vector<bool>& can_leave) {
  std::vector<double> rates(network.size());
  bool is_rising = true;
  for (std::size_t steps = 0; is_rising && steps < most_traffic_steps;) {
    is_rising = false;
    for (LpId lp = 0; lp < network.size(); ++lp) {
      steps += 1 + inflows[lp].size();
      if (!can_leave[lp]) continue;
      double rate = entry_rate_of(network[lp]);
      for (const Route& inflow : inflows[lp])
        rate += inflow.probability * std::min(rates[inflow.to], capacity_of(network[inflow.to]));
      is_rising = is_rising || rate > rates[lp] * (1 + 1e-14);
      rates[lp] = rate;
    }
  }
  return rates;
}

std::vector<std::string> overload_warnings(const Network& network, const std::vector<double>& rates) {
  std::vector<std::string> warnings;
  std::size_t overloaded = 0;
  for (LpId lp = 0; lp < network.size(); ++lp) {
    const Station& station = network[lp];
    const double load = rates[lp] / capacity_of(station);
    if (load < 1 - 1e-9 || ++overloaded > most_overloads_named) continue;
    warnings.push_back(fmt::format(
        "station '{}' cannot keep up: its load is {:.4g} of what it can serve, so it is unstable and "
        "its queue grows without bound; give it more servers or a shorter service",
        station.name, load));
  }
  if (overloaded > most_overloads_named)
    warnings.push_back(fmt::format("{} more stations cannot keep up", overloaded - most_overloads_named));
  return warnings;
}

}  // namespace

std::vector<std::string> traffic_warnings(const Network& network) {
  const Inflows inflows = inflows_of(network);
  const auto onwards = [&](LpId lp) -> const auto& { return network[lp].routes; };
  const auto backwards = [&](LpId lp) -> const auto& { return inflows[lp]; };
  const auto can_leave = stations_reached(network, [](const Station& at) { return at.has_exit(); }, backwards);
  const auto is_fed =
      stations_reached(network, [](const Station& at) { return entry_rate_of(at) > 0; }, onwards);
  const auto is_stocked = stations_reached(network, [](const Station& at) { return at.jobs > 0; }, onwards);

  std::vector<std::string> warnings = overload_warnings(network, arrival_rates(network, inflows, can_leave));
  for (LpId lp = 0; lp < network.size(); ++lp) {
    if (!is_fed[lp] || can_leave[lp]) continue;
    warnings.push_back(
        fmt::format("jobs from outside that reach station '{}' can never leave, so their number grows without "
                    "bound; let the routes of some station add up to less than 1",
                    network[lp].name));
    break;
  }
  for (LpId lp = 0; lp < network.size(); ++lp) {
    if (!is_stocked[lp] || is_fed[lp] || !network[lp].has_exit()) continue;
    warnings.push_back(fmt::format(
        "jobs leave at station '{}' and none come from outside to replace them; in a closed network "
        "the routes of each station add up to 1",
        network[lp].name));
    break;
  }
  return warnings;
}

Time settling_time(const Network& network) {
  const auto stations = static_cast<double>(network.size());
  const double samples = std::max(200'000.0, 1000 * stations);
  double entry_rate = 0;
  double jobs = 0;
  Time longest_visit = 0;
  for (const Station& station : network) {
    entry_rate += entry_rate_of(station);
    jobs += station.jobs;
    longest_visit = std::max(longest_visit, station.service + station.transit);
  }
  return entry_rate > 0 ? samples / entry_rate : samples * longest_visit / std::min(jobs, stations);
}

}  // namespace weft::detail
