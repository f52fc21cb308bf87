// Runs workers on their own threads, which may be pinned. The first worker may run on the calling thread, which
// is never pinned. A thread is started only when an execution mode first needs it.
#pragma once

#include <weft/api/choices.hpp>
#include "platform.hpp"

namespace weft::detail {

/// No mode will have more than `most_workers`.
std::unique_ptr<Platform> make_thread_platform(WorkerId most_workers, Pin pin, Inbox inbox);

}  // namespace weft::detail
