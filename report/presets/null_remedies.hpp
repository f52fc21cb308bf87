// The two ways in which Rizvi, Elleithy and Riasat (2008) reduce null messages, tried on a model with many
// events.
#pragma once

#include "preset_runner.hpp"

namespace weft::detail {

Evidence send_at_intervals(PresetRunner& runner);
Evidence cancel_unread(PresetRunner& runner);

}  // namespace weft::detail
