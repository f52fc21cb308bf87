// Workers on pinned threads of their own. The calling thread only supervises, so its affinity is never changed.
#pragma once

#include "weft/affinity/cpus.hpp"
#include "weft/sched/options.hpp"
#include "weft/sched/platform/platform.hpp"

namespace weft::detail {

std::unique_ptr<Platform> make_thread_platform(CpuPlan plan, Inbox inbox);

}  // namespace weft::detail
