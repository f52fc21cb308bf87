// Logic gates in layers, numbered layer by layer. Delays are whole numbers, and each clock edge sends a wave
// through.
#pragma once

#include <cstdint>
#include <vector>

#include <weft/weft.hpp>
#include "mix.hpp"

namespace weft::suite {

struct Circuit {
  static constexpr LpId width = 2048, depth = 12;
  static constexpr Time period = 64;

  struct Event {
    std::uint8_t pin;
    bool level;
  };
  struct State {
    bool pins[2] = {}, output = false;
    std::uint64_t digest = 0;
  };
  struct Wire {
    LpId gate;
    std::uint8_t pin;
  };
  using Context = weft::Context<Circuit>;

  static constexpr Time end = 30 * period;
  static Config config() { return {.lps = width * depth, .lookahead = 1}; }

  std::vector<std::vector<Wire>> fan_out{width * depth};

  Circuit() {
    for (LpId gate = width; gate < width * depth; ++gate)
      for (std::uint8_t pin = 0; pin < 2; ++pin)
        fan_out[(gate / width - 1) * width + (gate + mix(2 * gate + pin) % 32) % width].push_back({gate, pin});
  }

  void init(State& /*state*/, Context& ctx) const {
    if (ctx.self() < width) ctx.send(ctx.self(), 0, {});
  }

  void handle(State& gate, const Event& event, Context& ctx) const {
    bool output = false;
    if (ctx.self() < width) {
      ctx.send(ctx.self(), period, {});
      output = ctx.random().bernoulli(0.5);
    } else {
      gate.pins[event.pin] = event.level;
      output = ctx.self() % 3 == 0 ? gate.pins[0] != gate.pins[1] : !(gate.pins[0] && gate.pins[1]);
    }
    gate.digest = mix(gate.digest + output);
    if (output == gate.output) return;
    gate.output = output;
    for (const Wire& wire : fan_out[ctx.self()]) ctx.send(wire.gate, 1 + ctx.self() % 2, {wire.pin, output});
  }
};

}  // namespace weft::suite
