// Aborts all ranks from one, without relying on the launcher to notice that a rank has failed.
#pragma once

#include <string>

namespace weft::detail {

/// Flushes the output, prints `reason` unless it is empty, and calls `MPI_Abort`.
[[noreturn]] void abort_job(int status, const std::string& reason);

/// Whether `abort_job` has been called. Exit handlers need this, because `MPI_Abort` may run them.
bool is_aborting_job();

}  // namespace weft::detail
