// What it costs to control a simulation: cloning, stepping one instant at a time, calling `observe`, and
// visiting the LPs from it. Each figure is a ratio of two measurements, and the median of several such pairs.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <vector>

#include <weft/weft.hpp>

namespace {

// Each LP starts one event, which hops to random LPs. There is one event for each LP and unit of time.
struct Hops {
  struct State {
    std::uint64_t visits = 0;
    double level = 1;
  };
  struct Event {};
  struct Global {
    std::uint64_t calls = 0;
  };

  weft::Time lookahead = 0;
  weft::Time period = 0;  // Of `observe`. With 0, the call at time 0 is the only one.
  int update_work = 0;    // Square roots for each LP in each call.

  void init(State& state, weft::Context<Hops>& ctx) const { handle(state, {}, ctx); }
  void handle(State& state, const Event& /*event*/, weft::Context<Hops>& ctx) const {
    ++state.visits;
    weft::Random& random = ctx.random();
    const weft::LpId to = random.bernoulli(0.25) ? random.below(ctx.lp_count()) : ctx.self();
    ctx.send(to, lookahead + random.exponential(1 - lookahead), {});
  }
  void observe(Global& global, weft::World<Hops>& world) const {
    ++global.calls;
    if (period > 0) world.again_in(period);
    if (update_work == 0) return;
    world.update([&](weft::LpId /*lp*/, State& state) {
      for (int step = 0; step < update_work; ++step) state.level = std::sqrt(state.level + 2);
    });
  }
};
using Sim = weft::Simulation<Hops>;

// `work` returns how many things it has done.
double seconds_for_each(const auto& work) {
  const auto start = std::chrono::steady_clock::now();
  const auto count = static_cast<double>(work());
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / count;
}

double time_ratio(const auto& first, const auto& second, int pairs = 15) {
  std::vector<double> ratios(pairs);
  for (double& ratio : ratios) ratio = seconds_for_each(first) / seconds_for_each(second);
  std::ranges::sort(ratios);
  return ratios[ratios.size() / 2];
}

void measure_small(const char* name, const weft::Config& config) {
  const auto unbroken = [&] { return Sim({}, config).run_until(5e4).committed_events; };
  const auto cloning = [&] {
    constexpr int clones = 2000;
    Sim sim({}, config);
    sim.run_until(10);
    for (int count = 0; count < clones; ++count) static_cast<void>(sim.clone());
    return clones;
  };
  const auto stepping = [&] {
    Sim sim({}, config);
    while (sim.now() < 1e4) sim.run_through(sim.next_time().value());
    return sim.run_until(0).committed_events;
  };
  std::printf("10 LPs, %s: making and destroying a clone takes as long as %.0f events\n", name,
              time_ratio(cloning, unbroken));
  std::printf("10 LPs, %s: event rate in steps of one instant, over an unbroken run: %.2f\n", name,
              time_ratio(unbroken, stepping));
}

void measure_calls(const char* name, const weft::Config& config) {
  const auto running = [&](weft::Time period) {
    return [=] { return Sim({config.lookahead, period}, config).run_until(300).committed_events; };
  };
  std::printf("%s: time with a call of observe every 100,000 events, over none: %.3f\n", name,
              time_ratio(running(1e5 / config.lps), running(0), 41));
}

void measure_updates() {
  const auto updating = [](unsigned threads) {
    return [=] { return Sim({0, 0.01, 20}, {.lps = 50'000, .threads = threads}).run_until(0.1).time; };
  };
  std::printf("speed-up of update on two threads: %.2f\n", time_ratio(updating(1), updating(2), 7));
}

}  // namespace

int main() {
  measure_small("default settings", {.lps = 10});
  measure_small("sequential", {.lps = 10, .sync = weft::Sync::sequential});
  measure_calls("two threads", {.lps = 10'000, .threads = 2});
  measure_calls("two threads, lookahead 0.1", {.lps = 10'000, .threads = 2, .lookahead = 0.1});
  measure_calls("default settings", {.lps = 10'000});
  measure_updates();
}
