// Null messages between workers (Chandy and Misra; Bryant), with the two remedies of Rizvi, Elleithy and Riasat
// (2008): a transmission interval, and the cancellation of a null message that a newer one supersedes.
//
// A worker's clock is the earlier of its next event and the safe bounds of its input channels. It handles the
// events that precede all those bounds. On each output channel, it sends its clock plus the channel's lookahead
// as a safe bound. Every lookahead is above 0, and a blocked worker always sends, so the earliest clock can
// always advance.
//
// Safe bounds alone cannot reveal a gap without events, or that no events are left. So a GVT algorithm runs as
// well. It ends the launch, commits records, and lets every clock skip to the next event.
#pragma once

#include <weft/api/config.hpp>
#include "../protocol.hpp"
#include "channels.hpp"

namespace weft::detail {

/// `channels` must outlive the result.
std::unique_ptr<Synchronisation> make_null_messages(const Channels& channels, const NullMessageOptions& options,
                                                    const GvtSettings& gvt);

}  // namespace weft::detail
