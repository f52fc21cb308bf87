// Caches that pass their misses on. A state is a 64 KB array, of which an event changes one word.
#pragma once

#include <array>
#include <cstdint>

#include <weft/weft.hpp>
#include "mix.hpp"

namespace weft::suite {

struct Caches {
  static constexpr Time bus = 0.1;

  struct Event {
    std::uint64_t address;
  };
  struct State {
    std::array<std::uint64_t, 8192> tags{};
    std::uint64_t digest = 0;
  };
  using Context = weft::Context<Caches>;

  static constexpr Time end = 400;
  static Config config() { return {.lps = 1024, .lookahead = bus}; }

  static void access(LpId cache, Time least_delay, Context& ctx) {
    const Event event{ctx.random().below(10000U)};
    ctx.send(cache, least_delay + ctx.random().exponential(1), event);
  }

  void init(State& /*state*/, Context& ctx) const {
    for (int i = 0; i < 16; ++i) access(ctx.self(), 0, ctx);
  }

  void handle(State& cache, const Event& event, Context& ctx) const {
    std::uint64_t& tag = cache.tags[event.address % cache.tags.size()];
    const bool hit = tag == event.address;
    cache.digest = mix(cache.digest + tag);
    tag = event.address;
    const LpId next = hit ? ctx.self() : (ctx.self() + 1 + ctx.random().below(16U)) % ctx.lp_count();
    access(next, bus, ctx);
  }
};

}  // namespace weft::suite
