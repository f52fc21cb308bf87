// The ranks of an MPI communicator.
#pragma once

#include <mpi.h>

#include <memory>

#include "../net/ranks.hpp"

namespace weft::detail {

/// All ranks of `communicator` call it. They talk on a duplicate, so the host's own messages are left alone.
/// It initialises MPI unless the host has, and then finalises it when the process exits.
std::shared_ptr<Ranks> ranks_of(MPI_Comm communicator);

}  // namespace weft::detail
