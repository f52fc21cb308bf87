// What a study was measured on.
#pragma once

#include "results.hpp"

namespace weft::detail {

MachineFacts machine_facts();

/// Describes Weft's library. A user's model may have been compiled differently.
BuildFacts build_facts();

}  // namespace weft::detail
