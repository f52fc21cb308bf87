// The ranks of an MPI communicator.
#pragma once

#include <mpi.h>

#include <memory>

#include "../net/ranks.hpp"

#ifdef OPEN_MPI
#define WEFT_MPI_FAMILY_SYMBOL needs_weft_built_with_open_mpi
#else
#define WEFT_MPI_FAMILY_SYMBOL needs_weft_built_with_mpich_or_a_relative
#endif

namespace weft::detail {

// The two families of MPI have incompatible types. As in <weft/api/build_flags.hpp>, a mismatch is a link
// error.
extern const char WEFT_MPI_FAMILY_SYMBOL;
[[gnu::used]] static const char* const mpi_family_reference = &WEFT_MPI_FAMILY_SYMBOL;

/// Collective. The ranks communicate on a duplicate of `communicator`, so the host's own messages are not
/// affected. Unless the host has initialised MPI, this initialises it, and finalises it when the process exits.
std::shared_ptr<Ranks> ranks_of(MPI_Comm communicator);

}  // namespace weft::detail
