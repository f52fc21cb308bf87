// Time Warp: a worker may handle any event, as far as its throttle and the memory limit allow.
#pragma once

#include <span>

#include <weft/api/throttle.hpp>
#include "../protocol.hpp"

namespace weft::detail {

/// `throttles` has one for each worker. They outlive the launch, so their state carries over to the next.
std::unique_ptr<Synchronisation> make_time_warp(const GvtSettings& gvt,
                                                std::span<const std::unique_ptr<ThrottlePolicy>> throttles);

}  // namespace weft::detail
