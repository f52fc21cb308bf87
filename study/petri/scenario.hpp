// The inputs of the net, in the three groups of Spolon, Santana and Santana (2000).
#pragma once

#include <weft/api/virtual_machine.hpp>
#include "../../models/queueing/network.hpp"

namespace weft::detail::petri {

class Block;

/// Adds places, transitions and arcs to the block of one process.
using Subnet = void (*)(Block&);

/// How messages travel between processes.
enum class Medium {
  direct,  ///< Each takes the latency, however many are under way.
  shared,  ///< One message at a time, as on a token ring. Each takes the latency.
  random   ///< Each takes an exponential time whose mean is the latency, so they overtake each other.
};

/// When a station sends a job to the next one.
enum class Sending {
  departure,  ///< In a local event at the end of its service, as `weft run queueing` does.
  arrival     ///< At once, in a message that is stamped with the end of its service.
};

struct Scenario {
  // The application.
  Network network;
  Time end = 0;

  // The platform.
  Costs costs{};
  Medium medium = Medium::direct;

  // The mechanism.
  Subnet subnet = nullptr;  ///< None: plain Time Warp.
  Time window = 0;          ///< The lead over GVT that a subnet uses to limit optimism.
  /// The order in which a rollback sends its anti-messages, by the times of their messages.
  bool withdraws_latest_first = false;
  Sending sending = Sending::departure;
};

}  // namespace weft::detail::petri
