// The two clocks by which work is measured. Tests replace them, so that their results do not depend on the
// host.
#pragma once

#include "../../sched/transport/port.hpp"

namespace weft::detail {

Nanoseconds thread_cpu_clock();

struct WorkClock {
  Nanoseconds (*wall)() = wall_clock;
  /// It stands still while the calling thread has no core. Reading it takes a system call.
  Nanoseconds (*cpu)() = thread_cpu_clock;
};

}  // namespace weft::detail
