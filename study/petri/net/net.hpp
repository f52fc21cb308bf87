// The structure of a timed, coloured Petri net: places, transitions and arcs.
//
// Each input arc picks one token of its place, so a transition has at most one binding. The transition is
// enabled if its arcs find their tokens, its inhibitor arcs find none, and its guards are true. Of the enabled
// transitions, the one that was added first fires first. A timed transition consumes its inputs at once, and
// produces its outputs after its delay. It can fire again in the meantime, so a single server is modelled by a
// token that the transition holds.
#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <string>
#include <vector>

#include <weft/api/basics.hpp>
#include "firing.hpp"

namespace weft::detail::petri {

/// A part of a net, to which places and transitions belong. Names need to be unique only within a group.
using GroupId = std::size_t;
inline constexpr GroupId whole_net = 0;

struct Place {
  /// Tokens with equal keys are in order of arrival too.
  enum class Order { arrival, key };

  std::string name;
  GroupId group = whole_net;
  Order order = Order::arrival;
  std::vector<Token> tokens{};  ///< The initial tokens.
};

/// Selects one of a place's tokens for an arc.
struct Pick {
  enum class Rule { first, last, same_key };

  Rule rule = Rule::first;
  PlaceId as_in = 0;
};

inline constexpr Pick first_token{Pick::Rule::first};
inline constexpr Pick last_token{Pick::Rule::last};
/// Selects the token with the same key as the token that an earlier arc has picked in `other`.
constexpr Pick same_key_as(PlaceId other) { return {Pick::Rule::same_key, other}; }

struct InputArc {
  enum class Kind { take, read, inhibit };

  Kind kind;
  PlaceId place;
  Pick pick;
};

struct Transition {
  using Guard = std::function<bool(const Binding&)>;
  using Action = std::function<void(Firing&)>;
  using Delay = std::function<Time(const Binding&, Random&)>;

  Transition& take(PlaceId place, Pick pick = first_token);
  /// A read arc, which requires the token but does not remove it.
  Transition& read(PlaceId place, Pick pick = first_token);
  /// An inhibitor arc.
  Transition& unless(PlaceId place, Pick pick = first_token);
  /// The guard must depend only on the binding.
  Transition& when(Guard guard);

  /// Produces a plain token.
  Transition& put(PlaceId place);
  /// Produces the token that was picked in `from`.
  Transition& pass(PlaceId from, PlaceId to);
  /// Takes a token, and gives it back at the end.
  Transition& hold(PlaceId place);
  /// Produces whatever `action` puts into these places.
  Transition& give(const std::vector<PlaceId>& places, Action action);

  Transition& lasts(Time time);
  Transition& lasts(Delay draw);

  std::string name;
  GroupId group = whole_net;
  std::vector<InputArc> inputs{};
  std::vector<PlaceId> outputs{};  ///< Sorted.
  std::vector<Guard> guards{};
  std::vector<Action> actions{};
  Delay delay{};  ///< None if it is immediate.
};

struct Net {
  GroupId add_group(std::string name);
  PlaceId add_place(Place place);
  /// The reference lasts as long as the net.
  Transition& add_transition(std::string name, GroupId group = whole_net);

  std::vector<std::string> groups{""};
  std::vector<Place> places{};
  std::deque<Transition> transitions{};
};

/// Throws `std::logic_error`, with the transition's name, for an arc that could not work.
void check_arcs(const Net& net);

}  // namespace weft::detail::petri
