// A bank with two tellers, whose customers leave if they have to wait too long. Times are in minutes.
#include <iostream>
#include <weft/process.hpp>

struct Bank {
  struct State {
    weft::Resource tellers{2};
    weft::Tally wait;
    int left = 0;
  };
  using Env = weft::Environment<Bank>;

  weft::Process start(State& bank, Env& env) const {
    while (co_await env.hold(env.random().exponential(1.0))) env.spawn(customer(bank, env));
  }

  weft::Process customer(State& bank, Env& env) const {
    const weft::Time arrived = env.now();
    const auto teller = co_await env.acquire(bank.tellers, {.patience = env.random().uniform(2, 10)});
    if (!teller) {
      ++bank.left;
      co_return;
    }
    bank.wait.add(env.now() - arrived);
    co_await env.hold(env.random().exponential(1.8));
  }
};

int main() {
  weft::Simulation sim(weft::Processes{Bank{}}, {.lps = 1});
  sim.run_until(10'000);
  std::cout << sim.state(0).left << " left, and the others waited " << sim.state(0).wait.mean() << " minutes\n";
}
