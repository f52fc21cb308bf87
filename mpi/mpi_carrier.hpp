// A `Carrier` of non-blocking MPI calls.
#pragma once

#include <mpi.h>

#include <memory>

#include "../net/carrier.hpp"

namespace weft::detail {

/// On a duplicate of `communicator`, on which an error of MPI's own ends all ranks.
std::unique_ptr<Carrier> make_mpi_carrier(MPI_Comm communicator);

/// How many exist in this process.
int open_mpi_carriers();
bool is_mpi_finalised();

}  // namespace weft::detail
