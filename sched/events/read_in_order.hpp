// Reads several workers' pending sets merged in event order, without removing any message.
#pragma once

#include <functional>
#include <span>

#include "pending_set.hpp"

namespace weft::detail {

/// Calls `visit` for the messages of all `sets` in order, until it returns false. It must not throw. This takes
/// about as long as popping the messages would, and no extra memory.
template <std::size_t Bytes>
void read_in_order(std::span<PendingSet<Bytes>* const> sets, const std::function<bool(const Header&)>& visit);

}  // namespace weft::detail
