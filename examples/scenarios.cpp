// Warms fifty workshops up once, and then tries three speeds of work from that same moment.
#include <cstdio>
#include <deque>
#include <sstream>
#include <variant>
#include <weft/checkpoint.hpp>

struct Workshops {
  struct Order {};
  struct Done {};
  using Event = std::variant<Order, Done>;
  struct State {
    std::deque<weft::Time> waiting;  // When each order came.
    weft::Tally stays;
  };

  weft::Time work = 0.9;
  weft::Time measure_from = 0;

  void init(State& /*state*/, weft::Context<Workshops>& ctx) const { ctx.send(ctx.self(), 0, Order{}); }

  void handle(State& shop, Order /*order*/, weft::Context<Workshops>& ctx) const {
    ctx.send(ctx.self(), ctx.random().exponential(1), Order{});
    shop.waiting.push_back(ctx.now());
    if (shop.waiting.size() == 1) ctx.send(ctx.self(), ctx.random().exponential(work), Done{});
  }

  void handle(State& shop, Done /*done*/, weft::Context<Workshops>& ctx) const {
    if (ctx.now() >= measure_from) shop.stays.add(ctx.now() - shop.waiting.front());
    shop.waiting.pop_front();
    if (!shop.waiting.empty()) ctx.send(ctx.self(), ctx.random().exponential(work), Done{});
  }
};

int main() {
  constexpr weft::Time warm_up = 1000;
  const weft::Config config{.lps = 50};
  weft::Simulation warm(Workshops{.measure_from = warm_up}, config);
  warm.run_until(warm_up);
  std::stringstream checkpoint;  // A path would do as well.
  weft::save(warm, checkpoint);

  for (const weft::Time work : {0.9, 0.8, 0.5}) {
    auto scenario = weft::load(Workshops{.work = work}, config, checkpoint.seekg(0));
    scenario.run_until(warm_up + 1000);
    weft::Tally stays;
    for (weft::LpId shop = 0; shop < config.lps; ++shop) stays.merge(scenario.state(shop).stays);
    std::printf("work %.1f: an order stays %.2f\n", work, stays.mean());
  }
}
