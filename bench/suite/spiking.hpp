// Leaky integrate-and-fire neurons. One spike goes to 200 others, all with the same delay.
#pragma once

#include <cmath>
#include <cstdint>

#include <weft/weft.hpp>
#include "mix.hpp"

namespace weft::suite {

struct Spiking {
  static constexpr LpId neurons = 10000, synapses = 200;
  static constexpr Time axon = 1.5;

  struct Event {
    float weight;
    bool from_outside;
  };
  struct State {
    double potential = 0;
    Time updated = 0;
    std::uint64_t digest = 0;
  };
  using Context = weft::Context<Spiking>;

  static constexpr Time end = 200;
  static Config config() { return {.lps = neurons, .lookahead = axon}; }

  void init(State& neuron, Context& ctx) const {
    neuron.potential = ctx.random().uniform(0, 20);
    ctx.send(ctx.self(), ctx.random().exponential(1), {1.2F, true});
  }

  void handle(State& neuron, const Event& event, Context& ctx) const {
    if (event.from_outside) ctx.send(ctx.self(), ctx.random().exponential(1), event);
    if (ctx.now() < neuron.updated) return;  // Refractory.
    neuron.potential = neuron.potential * std::exp((neuron.updated - ctx.now()) / 20) + event.weight;
    neuron.updated = ctx.now();
    if (neuron.potential < 20) return;
    neuron = {10, ctx.now() + 2, mix(neuron.digest + ctx.sender())};
    for (LpId i = 0; i < synapses; ++i)
      ctx.send(mix(ctx.self() * synapses + i) % neurons, axon, {ctx.self() % 5 == 0 ? -0.5F : 0.1F, false});
  }
};

}  // namespace weft::suite
