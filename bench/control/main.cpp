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

double wall_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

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
  // If this is set, each call of `observe` appends its wall time here, and every fifth interval between calls
  // is four periods long.
  std::vector<double>* call_times = nullptr;

  void init(State& state, weft::Context<Hops>& ctx) const { handle(state, {}, ctx); }
  void handle(State& state, const Event& /*event*/, weft::Context<Hops>& ctx) const {
    ++state.visits;
    weft::Random& random = ctx.random();
    const weft::LpId to = random.bernoulli(0.25) ? random.below(ctx.lp_count()) : ctx.self();
    ctx.send(to, lookahead + random.exponential(1 - lookahead), {});
  }
  void observe(Global& global, weft::World<Hops>& world) const {
    const bool skips_calls = ++global.calls % 5 == 0 && call_times != nullptr;
    if (call_times != nullptr) call_times->push_back(wall_seconds());
    if (period > 0) world.again_in(skips_calls ? 4 * period : period);
    if (update_work == 0) return;
    world.update([&](weft::LpId /*lp*/, State& state) {
      for (int step = 0; step < update_work; ++step) state.level = std::sqrt(state.level + 2);
    });
  }
};
using Sim = weft::Simulation<Hops>;

// `work` returns how many things it has done.
double seconds_for_each(const auto& work) {
  const double start = wall_seconds();
  const auto count = static_cast<double>(work());
  return (wall_seconds() - start) / count;
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

double time_ratio(const auto& first, const auto& second, int pairs = 15) {
  std::vector<double> ratios(pairs);
  for (double& ratio : ratios) ratio = seconds_for_each(first) / seconds_for_each(second);
  return median(ratios);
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
  const auto stepping = [&](bool reports_progress) {
    return [&config, reports_progress] {
      Sim sim({}, config);
      if (reports_progress) sim.on_progress([](const weft::Progress& /*progress*/) {}, 0.1);
      while (sim.now() < 1e4) sim.run_through(sim.next_time().value());
      return sim.run_until(0).committed_events;
    };
  };
  const auto slicing = [&] {
    Sim sim({}, config);
    while (sim.now() < 5e4) sim.run_until(sim.now() + 2);
    return sim.run_until(0).committed_events;
  };
  std::printf("10 LPs, %s: making and destroying a clone takes as long as %.0f events\n", name,
              time_ratio(cloning, unbroken));
  std::printf("10 LPs, %s: event rate in steps of one instant, over an unbroken run: %.2f\n", name,
              time_ratio(unbroken, stepping(false)));
  std::printf("10 LPs, %s: the same with a progress callback: %.2f\n", name,
              time_ratio(unbroken, stepping(true)));
  std::printf("10 LPs, %s: event rate in slices of 20 events, over an unbroken run: %.2f\n", name,
              time_ratio(unbroken, slicing));
}

// The cost of `observe` is smaller than the random variation between two runs. So a single run alternates
// between 400,000 events with four calls and 400,000 with one call. The difference is the cost of three calls.
void measure_calls(const char* name, const weft::Config& config) {
  constexpr int pairs = 101;
  const weft::Time period = 1e5 / config.lps;
  std::vector<double> times;
  Sim({config.lookahead, period, 0, &times}, config).run_through(pairs * 8 * period);
  std::vector<double> costs;
  std::vector<double> shares;
  for (std::size_t first = 0; first + 5 < times.size(); first += 5) {
    const double with_one = times[first + 5] - times[first + 4];
    const double cost = costs.emplace_back((times[first + 4] - times[first] - with_one) / 3);
    shares.push_back(cost / ((with_one - cost) / 4));
  }
  std::printf("%s: a call of observe every 100,000 events takes %.0f us, and adds %.1f%%\n", name,
              1e6 * median(costs), 100 * median(shares));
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
