// One Time Warp process as part of a net, after Spolon, Santana and Santana (2000). docs/petri-net.md lists its
// transitions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>

#include "net/net.hpp"
#include "scenario.hpp"

namespace weft::detail::petri {

/// The places that all blocks have arcs to.
struct SharedPlaces {
  PlaceId outgoing;    ///< Messages and anti-messages that wait for the network.
  PlaceId unfinished;  ///< The key of each event that has yet to run, and of each anti-message.
  PlaceId finished;    ///< Keys that are to be removed from `unfinished`.
  PlaceId gvt;         ///< One token, with the least key of `unfinished`.
};

struct BlockPlaces : SharedPlaces {
  PlaceId processor;     ///< One token, while the process is idle.
  PlaceId arrived;       ///< From the network.
  PlaceId received;      ///< The message or anti-message that is being dealt with.
  PlaceId input_queue;   ///< Events that have yet to run.
  PlaceId anti_queue;    ///< Anti-messages that came before their messages.
  PlaceId state;         ///< One token, whose key is the local virtual time.
  PlaceId history;       ///< The state queue and the output queue: a token for each event that may be undone.
  PlaceId new_events;    ///< The events that the latest event scheduled, or one plain token if there are none.
  PlaceId rolling_back;  ///< The straggler or anti-message that has caused a rollback.
  PlaceId withdrawn;     ///< The events that the undone events had scheduled.
};

class Block {
 public:
  /// Adds the block of station number `self` to `net`, which then refers to `scenario`.
  Block(Net& net, const Scenario& scenario, const SharedPlaces& shared, LpId self, std::uint64_t seed);

  [[nodiscard]] const BlockPlaces& places() const { return places_; }
  [[nodiscard]] const Scenario& scenario() const { return scenario_; }
  /// The transition of that name.
  Transition& operator[](const std::string& name) { return *transitions_.at(name); }

  /// The place starts with that many plain tokens.
  PlaceId add_place(std::string name, std::size_t tokens = 0);
  /// The new transition has a lower priority than all existing ones.
  Transition& add_transition(const std::string& name);

 private:
  void add_places(std::uint64_t seed);
  void add_scheduling();
  void add_undoing();
  void add_reception();
  void add_running();
  void add_commit();

  Net& net_;
  const Scenario& scenario_;
  LpId self_;
  GroupId group_;
  BlockPlaces places_{};
  std::map<std::string, Transition*> transitions_;
};

/// From a cost, in nanoseconds, to the net's time, in seconds.
constexpr Time seconds_of(double cost) { return cost * 1e-9; }

}  // namespace weft::detail::petri
