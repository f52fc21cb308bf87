// The tutorial's first step: one customer is sent from desk to desk.
#include <iostream>
#include <weft/weft.hpp>

struct Desks {
  struct State {
    int served = 0;
  };
  struct Event {};

  void init(State& /*desk*/, weft::Context<Desks>& ctx) const {
    if (ctx.self() == 0) ctx.send(0, 0.0, Event{});
  }
  void handle(State& desk, const Event& /*event*/, weft::Context<Desks>& ctx) const {
    ++desk.served;
    ctx.send((ctx.self() + 1) % ctx.lp_count(), 1.5, Event{});
  }
};

int main() {
  weft::Config config;
  config.lps = 4;
  weft::Simulation<Desks> sim(Desks{}, config);
  const weft::Result result = sim.run_until(60.0);
  std::cout << result.committed_events << " visits, " << sim.state(0).served << " to desk 0\n";
}
