// The tutorial's second program: customers arrive at random, queue, and may be referred to another desk.
#include <deque>
#include <iostream>
#include <variant>
#include <weft/weft.hpp>

struct Desks {
  using Context = weft::Context<Desks>;

  struct Opening {};  // The door opens, and a new customer comes in.
  struct Customer {
    weft::Time entered;
  };
  struct Served {};
  using Event = std::variant<Opening, Customer, Served>;

  struct State {
    std::deque<Customer> queue;  // The first is being served.
    weft::Tally stay;
  };

  double mean_gap = 4;
  double mean_service = 1;
  double walk = 0.5;

  void init(State& /*desk*/, Context& ctx) const {
    ctx.send(ctx.self(), ctx.random().exponential(mean_gap), Opening{});
  }

  void handle(State& desk, Opening /*event*/, Context& ctx) const {
    ctx.send(ctx.self(), ctx.random().exponential(mean_gap), Opening{});
    handle(desk, Customer{ctx.now()}, ctx);
  }

  void handle(State& desk, Customer customer, Context& ctx) const {
    desk.queue.push_back(customer);
    if (desk.queue.size() == 1) ctx.send(ctx.self(), ctx.random().exponential(mean_service), Served{});
  }

  void handle(State& desk, Served /*event*/, Context& ctx) const {
    const Customer customer = desk.queue.front();
    desk.queue.pop_front();
    if (ctx.random().bernoulli(0.5)) {
      ctx.send(ctx.random().below(ctx.lp_count()), walk, customer);
    } else {
      desk.stay.add(ctx.now() - customer.entered);
    }
    if (!desk.queue.empty()) ctx.send(ctx.self(), ctx.random().exponential(mean_service), Served{});
  }
};

int main() {
  weft::Config config;
  config.lps = 100;
  config.seed = 7;
  weft::Simulation<Desks> sim(Desks{}, config);
  sim.run_until(2000.0);

  weft::Tally stay;
  for (weft::LpId desk = 0; desk < config.lps; ++desk) stay.merge(sim.state(desk).stay);
  std::cout << stay.count() << " customers stayed " << stay.mean() << " minutes on average\n";
}
