#pragma once

namespace weft {

/// Where worker threads are bound. Physical cores come before their SMT siblings; `compact` fills one NUMA
/// node before the next, and `scatter` takes a core from each node in turn.
enum class Pin { compact, scatter, none };

}  // namespace weft
