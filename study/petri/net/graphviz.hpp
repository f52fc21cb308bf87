// A net as text for Graphviz.
#pragma once

#include <string>

#include "net.hpp"

namespace weft::detail::petri {

/// Each group is a cluster. Places are ellipses that show their initial tokens. Immediate transitions are black
/// boxes, and timed ones are white. A read arc is dashed, and an inhibitor arc ends in a circle.
std::string graphviz_text(const Net& net);

}  // namespace weft::detail::petri
