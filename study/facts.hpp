// What a study was measured on.
#pragma once

#include "results.hpp"

namespace weft::detail {

MachineFacts machine_facts();

/// Of Weft's library. A user's model may have been compiled otherwise.
BuildFacts build_facts();

}  // namespace weft::detail
