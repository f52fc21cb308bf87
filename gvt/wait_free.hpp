// Wait-free GVT (Pellegrini and Quaglia 2014).
//
// Two atomic counters step the workers through two phases, and each worker takes a local minimum in both.
// Nobody takes its second before everybody has taken the first. A worker that finds a phase unfinished goes
// back to its events.
//
// Invariant: every message is covered by some worker's report. One sent before its sender's first minimum is
// in the receiver's inbox or pending set at the receiver's second, or has been handled. One sent between the
// sender's two minima is folded into the second. One sent later descends from something already covered.
#pragma once

#include "weft/gvt/algorithm.hpp"

namespace weft::detail {

std::unique_ptr<GvtAlgorithm> make_wait_free_gvt(const GvtSettings& settings);

}  // namespace weft::detail
