// Cars take fuel at two pumps that share a tank. A tanker is called when the tank runs low. Times are in
// seconds, and amounts in litres.
#include <iostream>
#include <weft/process.hpp>

struct Station {
  struct State {
    weft::Resource pumps{2};
    weft::Level tank{200, 200};
    weft::Condition fuel_taken;
    weft::Tally stay;
    int deliveries = 0;
  };
  using Env = weft::Environment<Station>;

  weft::Process start(State& station, Env& env) const {
    env.spawn(tanker(station, env));
    while (co_await env.hold(env.random().uniform(30, 300))) env.spawn(car(station, env));
  }

  weft::Process car(State& station, Env& env) const {
    const weft::Time arrived = env.now();
    const double litres = env.random().uniform(25, 45);
    const auto pump = co_await env.acquire(station.pumps);
    co_await env.get(station.tank, litres);
    env.notify(station.fuel_taken);
    co_await env.hold(litres / 2);
    station.stay.add(env.now() - arrived);
  }

  weft::Process tanker(State& station, Env& env) const {
    for (;; ++station.deliveries) {
      co_await env.wait(station.fuel_taken, [&] { return station.tank.amount() < 50; });
      co_await env.hold(300);
      co_await env.put(station.tank, station.tank.capacity() - station.tank.amount());
    }
  }
};

int main() {
  weft::Simulation sim(weft::Processes{Station{}}, {.lps = 1});
  sim.run_until(7 * 24 * 3600);
  std::cout << sim.state(0).deliveries << " deliveries; a car stays " << sim.state(0).stay.mean()
            << " seconds\n";
}
