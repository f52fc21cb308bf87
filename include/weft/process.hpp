// Process-style models: coroutines that let time pass, and wait for resources and for each other. See
// docs/processes.md.
//
//     struct Model {
//       struct State {};    // One for each LP. It holds the resources, stores, levels and conditions.
//       struct Message {};  // Optional: what LPs send to each other.
//
//       void start(State&, weft::Environment<Model>&) const;  // Spawns the LP's first processes.
//     };
//
//     weft::Simulation sim(weft::Processes{Model{}}, {.lps = 1});
#pragma once

// IWYU pragma: begin_exports
#include "weft.hpp"

#include "../../process/processes.hpp"
#include "../../process/queueing/resource_queue.hpp"
#include "../../process/refusals.hpp"
// IWYU pragma: end_exports
