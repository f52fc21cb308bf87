// Packet routers on a torus, with a std::deque for each output port.
#pragma once

#include <array>
#include <cstdint>
#include <deque>

#include <weft/weft.hpp>
#include "mix.hpp"

namespace weft::suite {

struct Torus {
  static constexpr LpId side = 48;
  static constexpr Time wire = 1;

  struct Packet {
    LpId to;
    std::uint32_t bytes;
    Time born;
  };
  struct Event {
    enum { create, arrive, port_free } kind;
    unsigned port;
    Packet packet;
  };
  struct State {
    std::array<std::deque<Packet>, 4> ports;
    std::uint64_t digest = 0;
  };
  using Context = weft::Context<Torus>;

  static constexpr Time end = 600;
  static Config config() { return {.lps = side * side, .lookahead = wire}; }

  void init(State& /*state*/, Context& ctx) const {
    ctx.send(ctx.self(), ctx.random().exponential(10), {Event::create, 0, {}});
  }

  void handle(State& router, const Event& event, Context& ctx) const {
    if (event.kind == Event::create) {
      ctx.send(ctx.self(), ctx.random().exponential(10), event);
      route(router, {ctx.random().below(side * side), 64 + ctx.random().below(1400U), ctx.now()}, ctx);
    } else if (event.kind == Event::arrive) {
      route(router, event.packet, ctx);
    } else {
      router.ports[event.port].pop_front();
      if (!router.ports[event.port].empty()) transmit(router, event.port, ctx);
    }
  }

  static void route(State& router, const Packet& packet, Context& ctx) {
    router.digest = mix(router.digest + packet.bytes);
    if (packet.to == ctx.self()) return;
    const LpId east = (packet.to % side + side - ctx.self() % side) % side;
    const LpId south = (packet.to / side + side - ctx.self() / side) % side;
    const unsigned port = east != 0 ? east > side / 2 : 2 + (south > side / 2);
    router.ports[port].push_back(packet);
    if (router.ports[port].size() == 1) transmit(router, port, ctx);
  }

  static void transmit(const State& router, unsigned port, Context& ctx) {
    const LpId right[] = {1, side - 1, 0, 0}, down[] = {0, 0, 1, side - 1};
    const LpId next = (ctx.self() / side + down[port]) % side * side + (ctx.self() + right[port]) % side;
    const Packet& packet = router.ports[port].front();
    ctx.send(next, wire + packet.bytes / 750.0, {Event::arrive, 0, packet});
    ctx.send(ctx.self(), packet.bytes / 750.0, {Event::port_free, port, {}});
  }
};

}  // namespace weft::suite
