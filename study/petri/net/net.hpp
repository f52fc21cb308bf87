// The structure of a timed, coloured Petri net: places, transitions and arcs.
//
// Each input arc picks one token of its place, so a transition has at most one binding. It is enabled if its
// arcs find their tokens, its inhibitors find none, and its guards agree. Of the enabled transitions, the one
// that was added first fires first. A timed one takes its tokens at once and gives its own after its delay; it
// fires again meanwhile if it can, so a single server is a token that it holds.
#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <string>
#include <vector>

#include <weft/api/basics.hpp>
#include "firing.hpp"

namespace weft::detail::petri {

/// A part of a net, to which places and transitions belong. Names need differ only within one.
using GroupId = std::size_t;
inline constexpr GroupId whole_net = 0;

struct Place {
  /// Tokens with equal keys are in order of arrival too.
  enum class Order { arrival, key };

  std::string name;
  GroupId group = whole_net;
  Order order = Order::arrival;
  std::vector<Token> tokens{};  ///< At the start.
};

/// Which of a place's tokens an arc means.
struct Pick {
  enum class Rule { first, last, same_key };

  Rule rule = Rule::first;
  PlaceId as_in = 0;
};

inline constexpr Pick first_token{Pick::Rule::first};
inline constexpr Pick last_token{Pick::Rule::last};
/// The one with the key of the token that an earlier arc has picked in `other`.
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
  /// Needs the token, and leaves it where it is.
  Transition& read(PlaceId place, Pick pick = first_token);
  /// An inhibitor arc.
  Transition& unless(PlaceId place, Pick pick = first_token);
  /// It may depend on nothing but the binding.
  Transition& when(Guard guard);

  /// Gives a plain token.
  Transition& put(PlaceId place);
  /// Gives the token that was picked in `from`.
  Transition& pass(PlaceId from, PlaceId to);
  /// Takes a token, and gives it back at the end.
  Transition& hold(PlaceId place);
  /// Gives whatever `action` puts into these places.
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
