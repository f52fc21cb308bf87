// A `Carrier` of non-blocking MPI calls.
#pragma once

#include <mpi.h>

#include <memory>

#include "../net/carrier.hpp"

namespace weft::detail {

/// Collective. Sending throws `ConfigError` where MPI must not be called: in a forked child, on a thread that
/// MPI's thread level excludes, and after `MPI_Finalize`.
std::unique_ptr<Carrier> make_mpi_carrier(MPI_Comm communicator);

}  // namespace weft::detail
