// The speed and the memory use of process-style models.
//
// Usage: weft_processes [COMMAND]
//
// COMMAND runs another simulator's M/M/1 queue, with a million customers at a load of 0.9. It is timed in turn
// with Weft's. Each ratio is the median of 15 pairs of runs.
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include <weft/process.hpp>

namespace {

constexpr int customer_count = 1'000'000;

// M/M/1, either as two processes and a store, or as a process for each customer and a resource.
struct SingleServer {
  struct State {
    weft::Store<weft::Time> queue;
    weft::Resource server;
    double total_time = 0;
  };
  using Env = weft::Environment<SingleServer>;

  bool uses_store = true;

  void start(State& state, Env& env) const {
    env.spawn(uses_store ? producer(state, env) : door(state, env));
    if (uses_store) env.spawn(consumer(state, env));
  }

  static weft::Process producer(State& state, Env& env) {
    for (int count = 0; count < customer_count; ++count) {
      co_await env.hold(env.random().exponential(1 / 0.9));
      co_await env.put(state.queue, env.now());
    }
  }
  static weft::Process consumer(State& state, Env& env) {
    for (;;) {
      const auto arrived = co_await env.get(state.queue);
      co_await env.hold(env.random().exponential(1));
      state.total_time += env.now() - *arrived;
    }
  }

  static weft::Process door(State& state, Env& env) {
    for (int count = 0; count < customer_count; ++count) {
      co_await env.hold(env.random().exponential(1 / 0.9));
      env.spawn(customer(state, env));
    }
  }
  static weft::Process customer(State& state, Env& env) {
    const weft::Time arrived = env.now();
    const auto claim = co_await env.acquire(state.server);
    co_await env.hold(env.random().exponential(1));
    state.total_time += env.now() - arrived;
  }
};

// A million processes that all wait in the same way.
struct Crowd {
  enum class Wait { hold, store, resource, resource_with_patience };
  struct State {
    weft::Store<int> store;
    weft::Resource resource;
  };
  using Env = weft::Environment<Crowd>;

  Wait wait = Wait::hold;

  weft::Process start(State& state, Env& env) const {
    const auto claim = co_await env.acquire(state.resource);
    for (int count = 0; count < customer_count; ++count) {
      if (wait == Wait::hold) env.spawn(holder(state, env));
      if (wait == Wait::store) env.spawn(getter(state, env));
      if (wait == Wait::resource) env.spawn(patient(state, env));
      if (wait == Wait::resource_with_patience) env.spawn(impatient(state, env));
      if (count % 1000 == 0) co_await env.hold(1e-3);
    }
    co_await env.hold(100);
  }

  static weft::Process holder(State& /*state*/, Env& env) { co_await env.hold(env.random().uniform(10, 20)); }
  static weft::Process getter(State& state, Env& env) { co_await env.get(state.store); }
  static weft::Process patient(State& state, Env& env) {
    const auto claim = co_await env.acquire(state.resource);
  }
  static weft::Process impatient(State& state, Env& env) {
    const auto claim = co_await env.acquire(state.resource, {.patience = env.random().uniform(10, 20)});
  }
};

// A closed network: each LP has four servers, and sends each finished job to a random LP.
struct Stations {
  struct Message {};
  struct State {
    weft::Resource servers{4};
  };
  using Env = weft::Environment<Stations>;

  static weft::Process start(State& station, Env& env) {
    for (int count = 0; count < 8; ++count) env.spawn(job(station, env));
    while (const auto arrival = co_await env.receive()) env.spawn(job(station, env));
  }
  static weft::Process job(State& station, Env& env) {
    const auto claim = co_await env.acquire(station.servers);
    co_await env.hold(env.random().exponential(1));
    env.send(env.random().below(env.lp_count()), 1, {});
  }
};

void run_single_server(bool uses_store) {
  weft::Simulation sim(weft::Processes{SingleServer{uses_store}}, {.lps = 1});
  sim.run();
  const double mean = sim.state(0).total_time / customer_count;
  if (mean < 9 || mean > 11) throw std::runtime_error("the mean time in the system should be about 10");
}

void run_stations(unsigned threads) {
  weft::Simulation(weft::Processes{Stations{}}, {.lps = 1000, .threads = threads, .lookahead = 1})
      .run_until(200);
}

double resident_bytes() {
  double all = 0;
  double resident = 0;
  std::ifstream("/proc/self/statm") >> all >> resident;
  return resident * static_cast<double>(sysconf(_SC_PAGESIZE));
}

void print_memory(const char* name, Crowd::Wait wait) {
  malloc_trim(0);
  const double before = resident_bytes();
  weft::Simulation sim(weft::Processes{Crowd{wait}}, {.lps = 1});
  sim.run_until(5);
  std::printf("%-60s %.0f bytes\n", name, (resident_bytes() - before) / customer_count);
}

double seconds_of(const std::function<void()>& run) {
  const auto start = std::chrono::steady_clock::now();
  run();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void print_speed_ratio(const char* name, const std::function<void()>& run, const std::function<void()>& other) {
  std::vector<double> ratios(15);
  std::vector<double> seconds;
  for (double& ratio : ratios) {
    ratio = seconds_of(other);
    ratio /= seconds.emplace_back(seconds_of(run));
  }
  std::ranges::sort(ratios);
  std::ranges::sort(seconds);
  std::printf("%-60s %.2f (%.0f ms a run)\n", name, ratios[ratios.size() / 2],
              1e3 * seconds[seconds.size() / 2]);
}

}  // namespace

int main(int argc, char** argv) {
  const auto with_store = [] { run_single_server(true); };
  if (argc > 1) {
    print_speed_ratio("M/M/1 with a store, over the command", with_store, [&] {
      if (std::system((argv[1] + std::string(" >/dev/null")).c_str()) != 0)
        throw std::runtime_error("the command failed");
    });
  }
  print_speed_ratio(
      "M/M/1 with a process for each customer, over a store", [] { run_single_server(false); }, with_store);
  print_speed_ratio(
      "1,000 stations with default settings, over one thread", [] { run_stations(0); },
      [] { run_stations(1); });
  print_memory("A process that holds", Crowd::Wait::hold);
  print_memory("A process that waits for an item", Crowd::Wait::store);
  print_memory("A process that waits for a resource", Crowd::Wait::resource);
  print_memory("A process that waits for a resource, with a patience", Crowd::Wait::resource_with_patience);
}
