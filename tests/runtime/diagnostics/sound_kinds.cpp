// A model with kinds of LP and of event. Each test spoils a copy of it in one way.
#include <variant>
#include <weft/weft.hpp>

struct Model {
  struct Host {};
  struct Switch {};
  using State = std::variant<Host, Switch>;
  struct Packet {};
  struct Timeout {};
  using Event = std::variant<Packet, Timeout>;

  void init(State& /*state*/, weft::Context<Model>& ctx) const { ctx.send(ctx.self(), 1.5, Timeout{}); }
  void handle(Host& /*host*/, const Timeout& /*event*/, weft::Context<Model>& ctx) const {
    ctx.send_at(ctx.self(), 2, Packet{});
  }
  void handle(Host& /*host*/, const Packet& /*event*/, weft::Context<Model>& /*ctx*/) const {}
  void handle(Switch& /*node*/, const Packet& /*event*/, weft::Context<Model>& /*last*/) const {}
};

int main() {
  weft::Simulation<Model> sim(Model{}, {.lps = 2});
  sim.on_event([](weft::Time, weft::LpId, weft::LpId, const Model::Event&) {});
  sim.inject(0, 2.5, Model::Packet{});
  return static_cast<int>(sim.run().committed_events);
}
