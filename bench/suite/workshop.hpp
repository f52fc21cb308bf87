// Six machines and a few jobs that go round them with no delay in between: there is nothing to do in parallel.
#pragma once

#include <cstdint>

#include <weft/weft.hpp>
#include "mix.hpp"

namespace weft::suite {

struct Workshop {
  enum class Event { arrive, finish };
  struct State {
    unsigned jobs = 0;
    std::uint64_t digest = 0;
  };
  using Context = weft::Context<Workshop>;

  static constexpr Time end = 2e6;
  static Config config() { return {.lps = 6}; }

  void init(State& /*state*/, Context& ctx) const { ctx.send(ctx.self(), 0, Event::arrive); }

  void handle(State& machine, const Event& event, Context& ctx) const {
    machine.digest = mix(machine.digest + machine.jobs);
    if (event == Event::finish) ctx.send(ctx.random().below(ctx.lp_count()), 0, Event::arrive);
    const bool starts = event == Event::arrive ? ++machine.jobs == 1 : --machine.jobs > 0;
    if (starts) ctx.send(ctx.self(), ctx.random().exponential(1), Event::finish);
  }
};

}  // namespace weft::suite
