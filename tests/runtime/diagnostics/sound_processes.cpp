// A model of processes. The tests make mistakes in copies of it.
#include <weft/checkpoint.hpp>
#include <weft/process.hpp>

struct Model {
  struct State {
    void serialize(auto& /*archive*/) {}
  };

  void start(State& /*state*/, weft::Environment<Model>& env) const { env.spawn(worker(env)); }
  static weft::Process worker(weft::Environment<Model>& env) {
    co_await env.hold(1);
    co_return;
  }
};

void use(weft::Simulation<weft::Processes<Model>>& simulation) { simulation.run(); }
