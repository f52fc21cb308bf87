// GVT by the lower bound of event-bulk time (LB-EBT).
//
// A worker cuts its work into event bulks, and a parcel carries its sender's bulk index. Ending bulk r asks the
// leaves of a k-ary tree for round r. Reports climb the tree; each holds the least local time at the end of
// bulk r, the least timestamp sent in it, and parcels sent less parcels received for each index. The root sends
// GVT back down. Rounds overlap. There are no acknowledgements, no shared variables, and no need for FIFO
// channels.
//
// Invariant: the ends of bulk r form a cut. A parcel sent before the cut was received before it, and so counts
// in a local time, or else keeps the balance of its index above 0, and so counts through that bulk's least
// timestamp. A parcel sent after the cut descends from something counted.
#pragma once

#include "weft/gvt/algorithm.hpp"

namespace weft::detail {

std::unique_ptr<GvtAlgorithm> make_lb_ebt_gvt(const GvtSettings& settings);

}  // namespace weft::detail
