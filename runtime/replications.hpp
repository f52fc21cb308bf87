// Runs independent replications side by side.
#pragma once

#include <cstddef>
#include <functional>

#include <weft/api/replications.hpp>
#include "simulation.hpp"

namespace weft {
namespace detail {

/// The seed of the replication at `index`, if `Config::seed` is `base`.
std::uint64_t replication_seed(std::uint64_t base, std::size_t index);

/// `config` as it holds for all the replications together: sequential, with `threads` the number that run at a
/// time and `memory_limit` what they share. Throws `ConfigError`.
Config resolve_replications(Config config, std::size_t count);

/// Runs one replication on the thread numbered `worker`. If it returns false, no more are begun.
using ReplicationJob = std::function<bool(std::size_t index, unsigned worker, const Config& own)>;

/// Begins the replications in order. `shared` comes from `resolve_replications`.
void for_each_replication(const Config& shared, std::size_t count, const ReplicationJob& job);

std::map<std::string, Estimate> estimates_of(const std::vector<Replication>& runs);

Replications run_replications(const Config& config, std::size_t count,
                              const std::function<Measurements(const Config&)>& measure);

}  // namespace detail

template <SimulationModel Model, class Measure>
Replications replicate(const Model& model, const Config& config, std::size_t count, const Measure& measure) {
  return detail::run_replications(config, count, [&](Config own) -> Measurements {
    // The heap is watched as a whole, so each of them counts the containers of all.
    if (detail::owns_heap<Model>) own.memory_limit = config.memory_limit;
    Simulation<Model> simulation(model, own);
    return measure(simulation);
  });
}

}  // namespace weft
