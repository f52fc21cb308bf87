// Ten machines make parts, and break down now and then. One mechanic repairs them, and does other jobs in
// between. Times are in minutes.
#include <algorithm>
#include <iostream>
#include <weft/process.hpp>

struct Shop {
  struct State {
    weft::Resource mechanic;
    int parts = 0;
    int other_jobs = 0;
  };
  using Env = weft::Environment<Shop>;

  void start(State& shop, Env& env) const {
    for (int count = 0; count < 10; ++count) env.spawn(machine(shop, env));
    env.spawn(other_jobs(shop, env));
  }

  weft::Process machine(State& shop, Env& env) const {
    env.spawn(breakdown(env, env.current()));
    for (;; ++shop.parts) {
      weft::Time due = env.now() + std::max(0.0, env.random().normal(10, 2));
      while (!co_await env.hold(due - env.now())) {
        const weft::Time left = due - env.now();
        const auto repair = co_await env.acquire(shop.mechanic, {.priority = 1, .preempt = true});
        co_await env.hold(30);
        env.spawn(breakdown(env, env.current()));
        due = env.now() + left;
      }
    }
  }

  weft::Process breakdown(Env& env, weft::ProcessId machine) const {
    co_await env.hold(env.random().exponential(300));
    env.interrupt(machine);
  }

  weft::Process other_jobs(State& shop, Env& env) const {
    for (;; ++shop.other_jobs) {
      for (weft::Time left = 30; left > 0;) {
        const auto claim = co_await env.acquire(shop.mechanic, {.priority = 2});
        const weft::Time began = env.now();
        left = co_await env.hold(left) ? 0 : left - (env.now() - began);
      }
    }
  }
};

int main() {
  weft::Simulation sim(weft::Processes{Shop{}}, {.lps = 1});
  sim.run_until(4 * 7 * 24 * 60);
  std::cout << sim.state(0).parts << " parts and " << sim.state(0).other_jobs << " other jobs in four weeks\n";
}
