// Draws the net of blocks with which Spolon, Santana and Santana (2000) model a Time Warp process.
#pragma once

#include <span>
#include <string>

#include <weft/api/result.hpp>
#include "html/drawing.hpp"

namespace weft::detail {

/// Each block shows how often it fired on all of `workers` together.
Drawing draw_block_net(std::string title, std::span<const WorkerResult> workers);

}  // namespace weft::detail
