// GVT by a parallel reduction network (Srinivasan and Reynolds 1993), with its hardware played by one thread.
//
// A worker only appends NEW_CLOCK, SENT_MSG and RCVD_MSG to a FIFO, and reads GVT from a cell. Its auxiliary
// processor keeps a clock (sigma), the least outstanding message (upsilon), and the two halves of a handshake
// (rho, tau). A binary tree reduces all four, and GVT is the lesser of the reduced sigma and upsilon. Messages
// are acknowledged in batches, through the tree. Channels must be FIFO.
//
// Invariant: the true GVT is at all times represented in some sigma or upsilon. A send is noted before the
// clock that passes it, a lowered clock before the receipt that lowered it, and a message stays outstanding
// until that receipt has been read. With one thread, each reduction sees an atomic snapshot, as the hardware's
// does.
#pragma once

#include "weft/gvt/algorithm.hpp"

namespace weft::detail {

std::unique_ptr<GvtAlgorithm> make_prn_gvt(const GvtSettings& settings);

}  // namespace weft::detail
