// The built-in throttles. Each has a file beside this one, which defines `make_throttle` for its enumerator.
#pragma once

#include <cstdint>
#include <memory>

#include <weft/api/choices.hpp>
#include <weft/api/throttle.hpp>
#include "../../base/enumerators.hpp"
#include "../partition/partition.hpp"

namespace weft::detail {

/// The classic throttles do not choose a batch size, so they all use this one, which suits most models.
inline constexpr std::uint32_t plain_batch = 256;

struct ThrottleSettings {
  Throttle kind;
  Time window;               ///< For `Throttle::window`.
  const WorkerTimes& times;  ///< Of the worker that is to be throttled.
  Nanoseconds delay;         ///< The latency of messages between ranks, if there are several.
};

std::unique_ptr<ThrottlePolicy> make_throttle(const ThrottleSettings& settings);

}  // namespace weft::detail
