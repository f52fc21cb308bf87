// Weft: shared-memory parallel discrete-event simulation. This header is all that a model needs.
//
// api/ declares the whole library, best read in the order below, and docs/api.md is its reference. Names in
// `weft::detail`, and all other headers but <weft/checkpoint.hpp> and <weft/cli/application.hpp>, are internal.
#pragma once

// clang-format off
// IWYU pragma: begin_exports
#include "api/model.hpp"           // What a model must have.
#include "api/context.hpp"         // What its handlers can do,
#include "api/random.hpp"          // and the numbers that they can draw.
#include "api/world.hpp"           // What its `observe` can do, with all LPs in view.
#include "api/statistics.hpp"      // Means and quantiles to keep in its states.
#include "api/simulation.hpp"      // Running it,
#include "api/config.hpp"          // with these settings,
#include "api/result.hpp"          // to these results
#include "api/errors.hpp"          // or these errors.
#include "api/replications.hpp"    // Running it under many seeds.
#include "api/null_estimates.hpp"  // How many null messages a run will take.
// IWYU pragma: end_exports
// clang-format on

// The bodies of the templates.
#include "../../runtime/control.hpp"
#include "../../runtime/replications.hpp"
#include "../../runtime/simulation.hpp"
