#include "net.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace weft::detail::petri {
namespace {

// Describes what is wrong with the transition's arcs, or returns an empty string.
std::string fault_of(const Transition& transition, const std::vector<Place>& places) {
  const auto is_unknown = [&](PlaceId place) { return place >= places.size(); };
  if (std::ranges::any_of(transition.outputs, is_unknown) ||
      std::ranges::any_of(transition.inputs, is_unknown, &InputArc::place))
    return "has an arc to a place that is not in the net";
  std::vector<PlaceId> bound;
  const auto is_bound = [&](PlaceId place) { return std::ranges::count(bound, place) > 0; };
  for (const InputArc& arc : transition.inputs) {
    const Place& place = places[arc.place];
    if (arc.pick.rule == Pick::Rule::same_key) {
      if (place.order != Place::Order::key) return "looks for a key in '" + place.name + "', which has no keys";
      if (!is_bound(arc.pick.as_in)) return "looks in '" + place.name + "' for a key that no earlier arc gives";
    }
    if (arc.kind == InputArc::Kind::inhibit) continue;
    if (is_bound(arc.place)) return "has two arcs from '" + place.name + "'";
    bound.push_back(arc.place);
  }
  if (std::ranges::count(transition.inputs, InputArc::Kind::take, &InputArc::kind) == 0)
    return "takes no token, so it would never stop firing";
  return "";
}

}  // namespace

Transition& Transition::take(PlaceId place, Pick pick) {
  inputs.push_back({InputArc::Kind::take, place, pick});
  return *this;
}

Transition& Transition::read(PlaceId place, Pick pick) {
  inputs.push_back({InputArc::Kind::read, place, pick});
  return *this;
}

Transition& Transition::unless(PlaceId place, Pick pick) {
  inputs.push_back({InputArc::Kind::inhibit, place, pick});
  return *this;
}

Transition& Transition::when(Guard guard) {
  guards.push_back(std::move(guard));
  return *this;
}

Transition& Transition::put(PlaceId place) {
  return give({place}, [place](Firing& firing) { firing.put(place, {}); });
}

Transition& Transition::pass(PlaceId from, PlaceId to) {
  return give({to}, [from, to](Firing& firing) { firing.put(to, firing[from]); });
}

Transition& Transition::hold(PlaceId place) { return take(place).pass(place, place); }

Transition& Transition::give(const std::vector<PlaceId>& places, Action action) {
  outputs.insert(outputs.end(), places.begin(), places.end());
  std::ranges::sort(outputs);
  outputs.erase(std::unique(outputs.begin(), outputs.end()), outputs.end());
  actions.push_back(std::move(action));
  return *this;
}

Transition& Transition::lasts(Time time) {
  return lasts([time](const Binding& /*binding*/, Random& /*random*/) { return time; });
}

Transition& Transition::lasts(Delay draw) {
  delay = std::move(draw);
  return *this;
}

GroupId Net::add_group(std::string name) {
  groups.push_back(std::move(name));
  return groups.size() - 1;
}

PlaceId Net::add_place(Place place) {
  places.push_back(std::move(place));
  return places.size() - 1;
}

Transition& Net::add_transition(std::string name, GroupId group) {
  transitions.push_back({.name = std::move(name), .group = group});
  return transitions.back();
}

void check_arcs(const Net& net) {
  for (const Transition& transition : net.transitions) {
    const std::string fault = fault_of(transition, net.places);
    if (!fault.empty()) throw std::logic_error("the transition '" + transition.name + "' " + fault);
  }
}

}  // namespace weft::detail::petri
