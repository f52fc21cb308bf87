// The tutorial's last program: customers give up, and a host watches and steers the simulation.
#include <cinttypes>
#include <cstdio>
#include <deque>
#include <functional>
#include <optional>
#include <variant>
#include <weft/weft.hpp>

namespace {

struct Desks {
  using Context = weft::Context<Desks>;

  struct Opening {};
  struct Customer {
    weft::Time entered;
  };
  struct Served {};
  struct GiveUp {};
  using Event = std::variant<Opening, Customer, Served, GiveUp>;

  struct Waiting {
    Customer customer;
    weft::Timer patience;
  };
  struct State {
    std::optional<Customer> serving;
    std::deque<Waiting> queue;
    int lost = 0;
  };

  struct Record {
    double wasted;  // The minutes that a customer spent before giving up.
  };

  double mean_gap = 4;
  double walk = 0.5;
  double patience = 10;
  int most_lost = 20;
  std::function<double(weft::Random&)> service = [](weft::Random& random) { return random.exponential(1); };

  void init(State& /*desk*/, Context& ctx) const { await_next(ctx); }
  void await_next(Context& ctx) const { ctx.send(ctx.self(), ctx.random().exponential(mean_gap), Opening{}); }

  void handle(State& desk, Opening /*event*/, Context& ctx) const {
    await_next(ctx);
    handle(desk, Customer{ctx.now()}, ctx);
  }

  void handle(State& desk, Customer customer, Context& ctx) const {
    if (desk.serving) {
      desk.queue.push_back({customer, ctx.start_timer(patience, GiveUp{})});
    } else {
      desk.serving = customer;
      ctx.send(ctx.self(), service(ctx.random()), Served{});
    }
  }

  void handle(State& desk, Served /*event*/, Context& ctx) const {
    if (ctx.random().bernoulli(0.5)) ctx.send(ctx.random().below(ctx.lp_count()), walk, *desk.serving);
    desk.serving.reset();
    if (desk.queue.empty()) return;
    const Waiting next = desk.queue.front();
    desk.queue.pop_front();
    ctx.cancel(next.patience);
    handle(desk, next.customer, ctx);
  }

  // All are equally patient, so the one who gives up is the first in the queue.
  void handle(State& desk, GiveUp /*event*/, Context& ctx) const {
    ctx.emit({ctx.now() - desk.queue.front().customer.entered});
    desk.queue.pop_front();
    if (++desk.lost == most_lost) ctx.stop();
  }
};

void print_records(const weft::Config& config) {
  weft::Simulation<Desks> sim(Desks{}, config);
  sim.on_record([](weft::Time time, weft::LpId desk, const Desks::Record& record) {
    std::printf("at %.1f desk %u lost a customer after %.1f minutes\n", time, desk, record.wasted);
  });
  sim.run_until(600.0);
}

void print_events(const weft::Config& config) {
  weft::Simulation<Desks> sim(Desks{}, config);
  sim.on_event([](weft::Time time, weft::LpId desk, weft::LpId sender, const Desks::Event& event) {
    if (sender != desk)
      std::printf("at %.2f desk %u got kind %zu from %u\n", time, desk, event.index(), sender);
  });
  sim.run_until(2.0);
}

void steer(const weft::Config& config) {
  weft::Simulation<Desks> sim(Desks{}, config);
  sim.on_progress([](const weft::Progress& now) { std::fprintf(stderr, "reached %.0f\n", now.gvt); }, 1.0);
  for (const weft::Time time : {60.0, 120.0}) {
    sim.run_until(time);
    std::printf("at %.0f desk 3 has %zu waiting\n", time, sim.state(3).queue.size());
  }
  for (int seat = 0; seat < 50; ++seat) sim.inject(3, 125.0, Desks::Customer{125.0});
  const weft::Result result = sim.run();
  if (result.reason == weft::StopReason::stopped) {
    std::printf("stopped at %.1f with %d lost\n", result.time, sim.state(3).lost);
  }
}

void find_hidden_input(weft::Config config) {
  weft::Random shared(1);
  Desks faulty;
  faulty.service = [&](weft::Random& /*own*/) { return shared.exponential(1); };
  config.check = true;
  try {
    weft::Simulation<Desks>(faulty, config).run_until(120.0);
  } catch (const weft::ModelError& error) {
    std::printf("%s\n", error.what());
  }
}

void vary_threads(weft::Config config) {
  config.lookahead = Desks{}.walk;
  for (const unsigned threads : {1U, 2U, 4U}) {
    config.sync = threads == 1 ? weft::Sync::sequential : weft::Sync::optimistic;
    config.threads = threads;
    const weft::Result result = weft::Simulation<Desks>(Desks{}, config).run_until(500.0);
    std::printf("threads %u: %" PRIu64 " events, checksum %016" PRIx64 "\n", threads, result.committed_events,
                result.checksum);
  }
}

}  // namespace

int main() {
  weft::Config config;
  config.lps = 16;
  print_records(config);
  steer(config);
  print_events(config);
  find_hidden_input(config);
  vary_threads(config);
}
