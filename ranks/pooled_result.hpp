// Combines the results of all ranks into the result of the simulation.
#pragma once

#include <weft/api/result.hpp>
#include "../net/ranks.hpp"

namespace weft::detail {

/// Collective. All ranks get the same result, which lists the workers of rank 0, then those of rank 1, and so
/// on.
Result pool_over_ranks(Ranks& ranks, const Result& own);

}  // namespace weft::detail
