// The case study of Spolon, Santana and Santana (2000): a CPU and a disk, each on a workstation of its own.
#pragma once

#include <memory>

#include "../../catalog/model.hpp"
#include "../../study/petri/scenario.hpp"

namespace weft::detail {

/// Jobs come every 50 units of time on average and take 10 at the CPU; half then visit the disk and return. The
/// platform is the paper's: 1.208 ms for an event and 1.4 ms for a message.
petri::Scenario cpu_and_disk(Time disk_service, Time end);

/// The same application for the real scheduler, with a worker for each station of a virtual machine that has
/// the same costs.
ModelDescription describe_on_virtual_machine(const petri::Scenario& scenario);

/// Holds a worker to one event a step, so that it receives and sends between any two, as the net does.
std::unique_ptr<ThrottlePolicy> make_unbatched_policy();

}  // namespace weft::detail
