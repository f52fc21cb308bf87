// The result of a simulation, from those of its ranks.
#pragma once

#include <weft/api/result.hpp>
#include "../net/ranks.hpp"

namespace weft::detail {

/// All ranks call it, and get the same. Its workers are those of rank 0, then of rank 1, and so on.
Result pool_over_ranks(Ranks& ranks, const Result& own);

}  // namespace weft::detail
