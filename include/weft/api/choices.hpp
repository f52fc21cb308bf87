// The algorithms and policies that a `Config` can select. None of them changes a result.
//
// Each enumeration is the only list of its values: validation, the spelling on the command line and the choice
// of an implementation are all derived from it. Stored values must stay valid, so a new enumerator goes last.
#pragma once

namespace weft {

/// How workers keep events in order. `hybrid` is Time Warp that stops speculating while it is faster to run
/// within the lookahead. See `Config::exact_sync` and docs/synchronisation.md.
enum class Sync { sequential, optimistic, null_message, window, hybrid };

/// How global virtual time is computed. The `published` variants leave out Weft's improvements, and are for
/// repeating the papers' experiments. See docs/gvt.md.
enum class Gvt { lb_ebt, fa, wait_free, uml, prn, lb_ebt_published, fa_published };

/// How far a Time Warp worker may run ahead. See docs/synchronisation.md.
enum class Throttle { adaptive, none, window, probability, penalty };

/// The shape of the barrier under `Gvt::uml` and `Sync::window`.
enum class Barrier { tree, butterfly };

/// The queue through which a worker receives from the others. `list` is Weft's own lock-free list. See
/// `Config::exact_inbox`.
enum class Inbox { moodycamel, tbb, list };

/// Which worker owns which LP: ranges of consecutive LPs, or one LP to each worker in turn. `automatic` starts
/// with ranges, and moves LPs to balance the workers' loads.
enum class Placement { block, round_robin, automatic };

/// Where worker threads are bound. Physical cores come before their SMT siblings; `compact` fills one L3
/// cache and one NUMA node before the next, and `scatter` takes a core from each node in turn. `automatic` is
/// `compact` for a run that uses every core that the process was given, and `none` for any other. With SMT, it
/// also unbinds a worker that has to share its CPU with another program.
enum class Pin { compact, scatter, none, automatic };

namespace detail {

/// Whether the workers may speculate under `sync`.
constexpr bool uses_time_warp(Sync sync) { return sync == Sync::optimistic || sync == Sync::hybrid; }

}  // namespace detail
}  // namespace weft
