// Clients and the shards of a key-value store. The shards are numbered first, and do nearly all the computing.
#pragma once

#include <cmath>
#include <cstdint>

#include <weft/weft.hpp>
#include "mix.hpp"

namespace weft::suite {

struct Shards {
  static constexpr LpId shards = 256, clients = 4096;
  static constexpr Time network = 0.2;

  struct Event {
    std::uint64_t word;
  };
  struct State {
    std::uint64_t digest = 0;
  };
  using Context = weft::Context<Shards>;

  static constexpr Time end = 180;
  static Config config() { return {.lps = shards + clients, .lookahead = network}; }

  void init(State& state, Context& ctx) const {
    if (ctx.self() >= shards) ask(state, ctx);
  }

  void handle(State& state, const Event& event, Context& ctx) const {
    state.digest = work(state.digest ^ event.word, ctx.self() < shards ? 400 : 1);
    if (ctx.self() < shards)
      ctx.send(ctx.sender(), network + ctx.random().exponential(0.1), {state.digest});
    else
      ask(state, ctx);
  }

  static void ask(const State& client, Context& ctx) {
    const auto shard = static_cast<LpId>(std::pow(shards + 1.0, ctx.random().uniform())) - 1;  // Zipf's law.
    ctx.send(shard, network + ctx.random().exponential(1), {client.digest});
  }
};

}  // namespace weft::suite
