// The case study of Spolon, Santana and Santana (2000): a CPU and a disk, each on a workstation of its own.
#pragma once

#include <memory>

#include "../../catalog/model.hpp"
#include "../../study/petri/scenario.hpp"

namespace weft::detail {

/// Jobs arrive every 50 time units on average, and take 10 at the CPU. Half of them then visit the disk and
/// return. The costs are those of the paper: 1.208 ms for an event and 1.4 ms for a message.
petri::Scenario cpu_and_disk(Time disk_service, Time end);

/// The same application for the real scheduler. It runs on a virtual machine with the same costs, with one
/// worker for each station.
ModelDescription describe_on_virtual_machine(const petri::Scenario& scenario);

/// Limits a worker to one event per step, so that it receives and sends between any two events, as the net
/// does.
std::unique_ptr<ThrottlePolicy> make_unbatched_policy();

}  // namespace weft::detail
