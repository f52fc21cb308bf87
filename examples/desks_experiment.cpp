// The tutorial's experiment: how many clerks does each desk need?
#include <deque>
#include <variant>
#include <weft/cli/application.hpp>

namespace {

struct Desks {
  using Context = weft::Context<Desks>;

  struct Opening {};
  struct Served {};
  using Event = std::variant<Opening, Served>;

  struct Customer {
    weft::Time entered;
    weft::Time service;
  };
  struct State {
    std::deque<Customer> queue;
    int busy = 0;
    weft::Tally wait;
  };

  int clerks = 2;
  double mean_gap = 1;
  double mean_service = 1.6;

  void init(State& /*desk*/, Context& ctx) const { ctx.send(ctx.self(), 0, Opening{}); }

  // The service time is drawn on arrival, so a seed gives the same customers for any number of clerks.
  void handle(State& desk, Opening /*event*/, Context& ctx) const {
    ctx.send(ctx.self(), ctx.random().exponential(mean_gap), Opening{});
    desk.queue.push_back({ctx.now(), ctx.random().exponential(mean_service)});
    serve_next(desk, ctx);
  }

  void handle(State& desk, Served /*event*/, Context& ctx) const {
    --desk.busy;
    serve_next(desk, ctx);
  }

  void serve_next(State& desk, Context& ctx) const {
    for (; desk.busy < clerks && !desk.queue.empty(); desk.queue.pop_front()) {
      ++desk.busy;
      desk.wait.add(ctx.now() - desk.queue.front().entered);
      ctx.send(ctx.self(), desk.queue.front().service, Served{});
    }
  }

  void reset_statistics(State& desk, weft::Time /*now*/) const { desk.wait = {}; }
};

}  // namespace

int main(int argc, char** argv) {
  return weft::Application("desks", "Customers wait for a clerk", Desks{}, {.lps = 1}, 5000.0)
      .option("clerks", &Desks::clerks, "Clerks at each desk", 1, 100)
      .option("service", &Desks::mean_service, "Mean minutes that a customer needs", 0.01, 100)
      .result("mean_wait", [](const auto& sim) { return sim.state(0).wait.mean(); })
      .result("served", [](const auto& sim) { return sim.state(0).wait.count(); })
      .main(argc, argv);
}
