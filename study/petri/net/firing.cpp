#include "firing.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace weft::detail::petri {

const Token& Binding::operator[](PlaceId place) const {
  for (const Picked& each : picked) {
    if (each.place == place) return *each.token;
  }
  throw std::logic_error("a transition uses a token of a place that it has no arc from");
}

void Firing::put(PlaceId place, Token token) {
  if (!std::binary_search(arcs.begin(), arcs.end(), place))
    throw std::logic_error("a transition puts a token into a place that it has no arc to");
  outputs.push_back({place, std::move(token)});
}

}  // namespace weft::detail::petri
