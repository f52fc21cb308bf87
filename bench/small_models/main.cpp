// Speed on one thread, as ratios of event rates: small models against a plain loop, short simulations,
// restarted timeouts, and a time resolution. Each figure is the median of 15 pairs of runs.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <queue>
#include <vector>

#include <weft/weft.hpp>

namespace {

// Each LP is a machine with a queue. A finished job goes to a random machine.
struct Shop {
  enum class Event { arrive, finish };
  struct State {
    unsigned jobs = 0;
  };
  void init(State&, weft::Context<Shop>& ctx) const { ctx.send(ctx.self(), 0, Event::arrive); }
  void handle(State& machine, const Event& e, weft::Context<Shop>& ctx) const {
    if (e == Event::finish) ctx.send(ctx.random().below(ctx.lp_count()), 0, Event::arrive);
    if (e == Event::arrive ? ++machine.jobs == 1 : --machine.jobs > 0)
      ctx.send(ctx.self(), ctx.random().exponential(1), Event::finish);
  }
};

// The same model as a plain loop, without Weft.
std::uint64_t by_hand(unsigned machines, double end) {
  struct Event {
    double time;
    std::uint64_t order;
    unsigned to;
    bool finish;
    bool operator<(const Event& other) const {
      return time != other.time ? time > other.time : order > other.order;
    }
  };
  std::priority_queue<Event> queue;
  std::vector<unsigned> jobs(machines);
  weft::Random random(1);
  std::uint64_t order = 0, count = 0;
  for (unsigned to = 0; to < machines; ++to) queue.push({0, order++, to, false});
  for (; queue.top().time < end; ++count) {
    const Event e = queue.top();
    queue.pop();
    if (e.finish) queue.push({e.time, order++, random.below(machines), false});
    if (e.finish ? --jobs[e.to] > 0 : ++jobs[e.to] == 1)
      queue.push({e.time + random.exponential(1), order++, e.to, true});
  }
  return count;
}

std::uint64_t with_weft(unsigned machines, double end, unsigned episodes = 1) {
  std::uint64_t count = 0;
  for (unsigned seed = 1; seed <= episodes; ++seed)
    count += weft::Simulation<Shop>({}, {.lps = machines, .seed = seed}).run_until(end).committed_events;
  return count;
}

// Events hop to random LPs. The timeouts never fire.
struct Hops {
  struct State {
    weft::Timer timeout;
  };
  struct Event {};
  bool restarts_timeout;
  void init(State&, weft::Context<Hops>& ctx) const { ctx.send(ctx.self(), ctx.random().exponential(1), {}); }
  void handle(State& s, const Event&, weft::Context<Hops>& ctx) const {
    if (restarts_timeout) {
      ctx.cancel(s.timeout);
      s.timeout = ctx.start_timer(1000, {});
    }
    const weft::LpId to = ctx.random().below(ctx.lp_count());
    ctx.send(to, ctx.random().exponential(1), {});
  }
};

std::uint64_t hops(bool restarts_timeout, double resolution) {
  return weft::Simulation(Hops{restarts_timeout},
                          {.lps = 5000, .sync = weft::Sync::sequential, .resolution = resolution})
      .run_until(400)
      .committed_events;
}

double rate(auto run) {
  const auto start = std::chrono::steady_clock::now();
  const double events = run();
  return events / std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double median_ratio(auto first, auto second) {
  std::vector<double> ratios(15);
  for (double& ratio : ratios) ratio = rate(first) / rate(second);
  std::ranges::sort(ratios);
  return ratios[ratios.size() / 2];
}

}  // namespace

int main() {
  for (const unsigned machines : {2U, 6U, 32U}) {
    std::printf("%u LPs, relative to the plain loop: %.2f\n", machines,
                median_ratio([&] { return with_weft(machines, 2e6 / machines); },
                             [&] { return by_hand(machines, 2e6 / machines); }));
  }
  std::printf("new simulations of about 100 events, relative to one long run: %.2f\n",
              median_ratio([] { return with_weft(6, 15, 1000); }, [] { return with_weft(6, 3e5); }));
  const auto plain = [] { return hops(false, 0); };
  std::printf("restarting a timeout at every event, relative to no timeouts: %.2f\n",
              median_ratio([] { return hops(true, 0); }, plain));
  std::printf("a resolution, relative to none: %.2f\n", median_ratio([] { return hops(false, 1e-9); }, plain));
}
