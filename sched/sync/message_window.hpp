// Conservative windows for workers that share no memory.
#pragma once

#include "../protocol.hpp"

namespace weft::detail {

/// Nothing may travel between two workers in less than `width`. `tree` gives the workers and their tree.
std::unique_ptr<Synchronisation> make_message_windows(Time width, const GvtSettings& tree);

}  // namespace weft::detail
