// Weft: shared-memory parallel discrete-event simulation. This header is all that a model needs.
#pragma once

#include "weft/runtime/config.hpp"          // IWYU pragma: export
#include "weft/runtime/context.hpp"         // IWYU pragma: export
#include "weft/runtime/errors.hpp"          // IWYU pragma: export
#include "weft/runtime/null_estimates.hpp"  // IWYU pragma: export
#include "weft/runtime/random.hpp"          // IWYU pragma: export
#include "weft/runtime/replications.hpp"    // IWYU pragma: export
#include "weft/runtime/result.hpp"          // IWYU pragma: export
#include "weft/runtime/simulation.hpp"      // IWYU pragma: export
