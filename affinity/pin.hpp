#pragma once

namespace weft {

/// Where worker threads are bound. Physical cores come before their SMT siblings; `compact` fills one NUMA
/// node before the next, and `scatter` takes a core from each node in turn. `automatic` is `compact` for a
/// team that has every core that the process was given, and `none` for any other.
enum class Pin { compact, scatter, none, automatic };

}  // namespace weft
