// The conservative protocol that replaces Time Warp while one lookahead spans enough events, or if the model
// forbids speculation. Each worker handles only events that no other event can still precede, and keeps no
// history.
//
// Invariant: a worker has already sent every message that it will ever send with a time before its published
// safe bound. That bound is one lookahead past the earlier of its next event and the other workers' bounds,
// because nothing can make it send before then. The bounds advance without a barrier. The chosen GVT algorithm
// runs as well, to end the launch and to skip gaps without events.
#pragma once

#include "../protocol.hpp"

namespace weft::detail {

/// `lookahead` is the least delay of anything that passes between workers, including a stop. With
/// `stays_close`, only part of it is used, so that the workers can quickly catch up with each other.
std::unique_ptr<Synchronisation> make_within_lookahead(Time lookahead, bool stays_close,
                                                       const GvtSettings& gvt);

}  // namespace weft::detail
