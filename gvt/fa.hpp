// Fast asynchronous GVT (Xiao, Gomes, Unger and Cleary 1995).
//
// A wall-clock period starts a round. Each worker folds the least of its queue, its inbox and what it has sent
// since the round began into a shared minimum, in a short critical section. The last one publishes.
//
// Invariant: every message is covered by some worker's contribution. One sent before the round began is in the
// receiver's inbox or pending set when the receiver contributes, or has been handled. One sent later, but
// before its sender contributes, is in that contribution. One sent after that descends from something covered.
#pragma once

#include "weft/gvt/algorithm.hpp"

namespace weft::detail {

std::unique_ptr<GvtAlgorithm> make_fa_gvt(const GvtSettings& settings);

}  // namespace weft::detail
