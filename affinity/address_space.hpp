// The cost of threads under `ulimit -v` or `ulimit -d`. These limits also count memory that is reserved but
// never used: each thread's stack, and the arena that the C library's allocator gives it.
#pragma once

#include <cstddef>
#include <optional>

#include "memory.hpp"

namespace weft::detail {

/// The most threads, up to `threads` and including the calling one, that leave most of the address space to the
/// model. A caller that also needs `memory_beside_threads` can read `space` once for both.
unsigned affordable_threads(unsigned threads, std::optional<std::size_t> space = address_space_left());

/// `available_memory`, minus what starting that many threads will take. It uses `recent_physical_memory`, and
/// so is cheap enough to call for every new simulation.
std::size_t memory_beside_threads(unsigned threads, std::optional<std::size_t> space = address_space_left());

/// Limits the allocator's arenas to a small part of the address space. Call it from `main`, before starting any
/// thread.
void limit_allocator_arenas();

}  // namespace weft::detail
