// The events and state of a queueing station, as values that tokens can carry.
//
// The events, their order and their random draws are those of `weft run queueing`. So with the same seed, the
// net must commit the same events as the engine, whatever it rolls back on the way. With
// `Sending::arrival` the queues are the same, but there are no departure events, and the random numbers are
// drawn in a different order.
#pragma once

#include <cstdint>
#include <vector>

#include "net/firing.hpp"
#include "scenario.hpp"

namespace weft::detail::petri {

/// The colour of an event's token. The token's key is its position in the event order: time, microstep, sender
/// and the sender's count of earlier sends. A unique name follows, because an event that is run again may
/// repeat all four.
struct Message {
  enum class Kind : std::uint8_t { entry, arrival, departure };

  LpId target = 0;
  Kind kind = Kind::entry;
  bool is_anti = false;
};

inline Time time_of(const Token& token) { return token.key[0]; }

/// Comes before the key of every event.
inline constexpr Key start_key{0, -1};

struct Execution {
  Token state;  ///< The station's state. Its key is that of the latest event, which is the local virtual time.
  std::vector<Token> new_events;
};

/// The initial state and events of station number `self`.
Execution start_station(const Station& station, LpId self, std::uint64_t seed);

/// `name` becomes the last part of each new event's key.
Execution execute(const Station& station, Sending sending, const Token& state, const Token& event,
                  std::uint64_t name);

}  // namespace weft::detail::petri
