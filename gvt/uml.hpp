// GVT by unacknowledged-message lists (Rizvi, Riasat and Elleithy 2010).
//
// Each worker lists what it has sent until that is acknowledged. A dedicated controller starts a round through
// a shared variable. Each worker reports the least of its pending events and its list; the reports combine in a
// barrier, and the controller announces the result. Channels must be FIFO: acknowledgements are cumulative.
//
// Invariant: a message leaves its sender's list only once its receiver is sure to count it. Between reporting
// and hearing the new GVT a worker holds its acknowledgements back, because its report cannot count what
// arrives then, so the sender's must.
#pragma once

#include "weft/gvt/algorithm.hpp"

namespace weft::detail {

std::unique_ptr<GvtAlgorithm> make_uml_gvt(const GvtSettings& settings);

}  // namespace weft::detail
