// The two ways in which Rizvi, Elleithy and Riasat (2008) cut null messages, tried on a model that is busy.
#pragma once

#include "laboratory.hpp"

namespace weft::detail {

Evidence send_at_intervals(Laboratory& laboratory);
Evidence cancel_unread(Laboratory& laboratory);

}  // namespace weft::detail
