// Sensors, and one LP that keeps every tenth reading in a vector that only grows.
#pragma once

#include <cstdint>
#include <vector>

#include <weft/weft.hpp>
#include "mix.hpp"

namespace weft::suite {

struct Collector {
  struct Event {
    double reading;
  };
  struct State {
    std::vector<double> readings;
    std::uint64_t digest = 0;
  };
  using Context = weft::Context<Collector>;

  static constexpr Time end = 700;
  static Config config() { return {.lps = 4096}; }

  void init(State& /*state*/, Context& ctx) const {
    if (ctx.self() != 0) ctx.send(ctx.self(), ctx.random().exponential(1), {});
  }

  void handle(State& state, const Event& event, Context& ctx) const {
    state.digest = work(state.digest + ctx.sender(), 20);
    if (ctx.self() == 0) return state.readings.push_back(event.reading);
    ctx.send(ctx.self(), ctx.random().exponential(1), {});
    if (!ctx.random().bernoulli(0.1)) return;
    const Event kept{ctx.random().normal(20, 3)};
    ctx.send(0, ctx.random().exponential(0.5), kept);
  }
};

}  // namespace weft::suite
