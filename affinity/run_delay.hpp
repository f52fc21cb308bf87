// How long a thread has been kept waiting by other threads. It rises when there are too few CPUs for them all.
#pragma once

#include <cstdint>

namespace weft::detail {

/// The nanoseconds that the calling thread has spent ready to run but waiting for a CPU, since it started. 0 if
/// the system does not report it. A forked child starts again from 0. Time that a hypervisor takes from a
/// virtual CPU is not included.
///
/// It costs two short system calls, and the reading of a file if the thread has left its CPU since its last
/// call.
std::int64_t run_delay_of_this_thread();

}  // namespace weft::detail
