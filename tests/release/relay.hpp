// The one model of these tests. It uses every call of `Context`, and includes only the public header.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>
#include <weft/weft.hpp>

namespace weft::test {

/// Each LP starts a baton round a ring, and sets an alarm that rings if the next baton is late.
struct Relay {
  enum class Ending { never, stop, fail };
  enum class Event { baton, alarm };
  struct State {
    std::uint64_t batons = 0;
    std::uint64_t alarms = 0;
    LpId last_sender = 0;
    Timer alarm;
    friend bool operator==(const State&, const State&) = default;
  };
  using Record = std::uint64_t;

  static constexpr Time hand_over = 0.5;

  unsigned legs = 20;  ///< An LP passes on this many batons.
  double pace = 1;
  bool quiet = false;
  std::string team = "red";
  Ending ending = Ending::never;  ///< What LP 1 does at its fifth baton.

  [[nodiscard]] std::vector<Link> links(LpId lp_count) const {
    std::vector<Link> ring(lp_count);
    for (LpId lp = 0; lp < lp_count; ++lp)
      ring[lp] = {.from = lp, .to = (lp + 1) % lp_count, .lookahead = hand_over};
    return ring;
  }

  void init(State& state, Context<Relay>& ctx) const {
    state.last_sender = ctx.sender();
    ctx.send(ctx.self(), 1, Event::baton, -1);
  }

  void handle(State& state, const Event& event, Context<Relay>& ctx) const {
    if (event == Event::alarm) {
      ++state.alarms;
      return;
    }
    state.last_sender = ctx.sender();
    ++state.batons;
    if (!quiet) ctx.emit(state.batons);
    ctx.cancel(state.alarm);
    if (ctx.self() == 1 && state.batons == 5) {
      if (ending == Ending::stop) ctx.stop();
      if (ending == Ending::fail) throw std::range_error(team + " dropped it at " + std::to_string(ctx.now()));
    }
    if (state.batons > legs) return;
    state.alarm = ctx.start_timer(2, Event::alarm);
    ctx.send((ctx.self() + 1) % ctx.lp_count(), hand_over + ctx.random().exponential(pace), event);
  }
};

/// What the release gives for `Relay{}` on four LPs, with the default seed, once no event is left.
inline constexpr std::uint64_t relay_events = 108;
inline constexpr std::uint64_t relay_checksum = 0xe5dabd7a556af8e6;

}  // namespace weft::test
