// The case study of Spolon, Santana and Santana (2000): a CPU and a disk, each on a workstation of its own.
#pragma once

#include "../../catalog/model.hpp"

namespace weft::detail {

/// Jobs come every 50 units of time on average and take 10 at the CPU; half then visit the disk and return. The
/// defaults have the paper's platform as a virtual machine: 1.208 ms for an event and 1.4 ms for a message.
ModelDescription describe_cpu_and_disk(Time disk_service);

}  // namespace weft::detail
