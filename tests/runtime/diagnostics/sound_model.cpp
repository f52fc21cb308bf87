// A model and its typical use. Each test spoils a copy of it in one way.
#include <memory>
#include <weft/weft.hpp>

struct Model {
  struct State {
    int visits = 0;
    weft::Timer timer;
    std::shared_ptr<const int> table;
  };
  struct Event {
    int hops;
  };
  using Record = int;
  struct Global {};

  [[nodiscard]] std::vector<weft::Link> links(weft::LpId /*lps*/) const { return {{0, 1, 1}, {1, 0, 1}}; }

  void init(State& state, weft::Context<Model>& ctx) const { state.timer = ctx.start_timer(1, Event{0}); }

  void observe(Global& /*global*/, weft::World<Model>& /*world*/) const {}

  void handle(State& state, const Event& event, weft::Context<Model>& context) const {
    state.visits += context.random().below(10);
    context.cancel(state.timer);
    context.send((context.self() + 1) % context.lp_count(), 1, {event.hops + 1});
    context.emit(event.hops);
    if (context.now() > 5 && context.sender() == 0) context.stop();
  }
};

template <class M>
void listen(weft::Simulation<M>& sim) {
  if constexpr (requires { typename M::Record; }) sim.on_record([](weft::Time, weft::LpId, int) {});
}

int main() {
  weft::Config config;
  config.lps = 2;
  weft::Simulation<Model> sim(Model{}, config);
  listen(sim);
  sim.on_progress([&](const weft::Progress&) { sim.interrupt(); });
  sim.inject(0, 1, Model::Event{1});
  sim.inject(sim.config().lps - 1, 1, {2});
  sim.run_until(1);
  return sim.run().committed_events > 0 ? sim.state(0).visits : 0;
}
