// Conservative windows for workers that share no memory.
#pragma once

#include "../protocol.hpp"

namespace weft::detail {

/// `width` must not exceed the least delay between two workers. `tree` gives the number of workers and their
/// tree.
std::unique_ptr<Synchronisation> make_message_windows(Time width, const GvtSettings& tree);

}  // namespace weft::detail
