// A token that goes round a ring of 1000 LPs.
#include <cstdint>
#include <iostream>
#include <weft/weft.hpp>

struct Ring {
  struct State {
    std::uint64_t visits = 0;
  };
  struct Event {
    int hops;
  };

  void init(State& /*state*/, weft::Context<Ring>& ctx) const {
    if (ctx.self() == 0) ctx.send(1, 1.0, Event{0});
  }
  void handle(State& state, const Event& event, weft::Context<Ring>& ctx) const {
    ++state.visits;
    ctx.send((ctx.self() + 1) % ctx.lp_count(), ctx.random().exponential(1.0), Event{event.hops + 1});
  }
};

int main() {
  weft::Config config;
  config.lps = 1000;
  weft::Simulation<Ring> sim(Ring{}, config);
  const weft::Result result = sim.run_until(100.0);
  std::cout << result.committed_events << " hops, " << sim.state(7).visits << " of them to LP 7\n";
}
