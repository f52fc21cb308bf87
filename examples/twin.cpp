// A digital twin of a packing hall. It keeps pace with the wall clock, takes orders from another thread, and
// uses clones to decide how fast to pack. A log of its inputs then replays the run exactly.
#include <chrono>
#include <cstdio>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>
#include <weft/weft.hpp>

using namespace std::chrono_literals;

struct Hall {
  struct State {
    int waiting = 0;
  };
  enum class Event { order, packed };

  weft::Time packing = 1.0;  // The mean time for one order.

  void init(State& /*desk*/, weft::Context<Hall>& /*ctx*/) const {}

  void handle(State& desk, const Event& event, weft::Context<Hall>& ctx) const {
    const bool starts_next = event == Event::order ? ++desk.waiting == 1 : --desk.waiting > 0;
    if (starts_next) ctx.send(ctx.self(), ctx.random().exponential(packing), Event::packed);
  }
};
using Twin = weft::Simulation<Hall>;

// All that reaches the simulation from outside in one step.
struct Input {
  weft::Time time;
  std::vector<weft::LpId> orders;
  weft::Time packing;
};

weft::Result apply(Twin& twin, const Input& input) {
  twin.run_until(input.time);
  twin.set_model({input.packing});
  for (const weft::LpId desk : input.orders) twin.inject(desk, input.time, Hall::Event::order);
  return twin.run_through(input.time);
}

// The mean number of orders that would still wait at `time`, at the usual speed of packing.
double forecast(const Twin& twin, weft::Time time) {
  constexpr int futures = 20;
  int waiting = 0;
  for (int seed = 0; seed < futures; ++seed) {
    Twin future = twin.clone();
    future.reseed(seed);  // Otherwise the clone would know the twin's own random future.
    future.set_model({});
    future.run_until(time);
    for (weft::LpId desk = 0; desk < twin.config().lps; ++desk) waiting += future.state(desk).waiting;
  }
  return static_cast<double>(waiting) / futures;
}

int main() {
  constexpr int all_orders = 100;
  const weft::Config config{.lps = 4};
  std::mutex mutex;
  std::vector<weft::LpId> inbox;
  std::thread scanner([&] {
    for (int order = 0; order < all_orders; ++order) {
      std::this_thread::sleep_for(2ms);
      const std::scoped_lock lock(mutex);
      inbox.push_back(order % config.lps);
    }
  });

  Twin twin(Hall{}, config);
  std::vector<Input> log;
  weft::Result live;
  const auto start = std::chrono::steady_clock::now();
  for (std::size_t received = 0; received < all_orders; received += log.back().orders.size()) {
    const int step = static_cast<int>(log.size()) + 1;
    std::this_thread::sleep_until(start + step * 10ms);  // One unit of simulated time.
    const weft::Time packing = forecast(twin, step + 3.0) > 2 ? 0.5 : 1.0;
    const std::scoped_lock lock(mutex);
    log.push_back({static_cast<weft::Time>(step), std::exchange(inbox, {}), packing});
    live = apply(twin, log.back());
  }
  scanner.join();

  Twin replay(Hall{}, config);
  weft::Result replayed;
  for (const Input& input : log) replayed = apply(replay, input);
  std::printf("after %d orders, the replay %s the live run\n", all_orders,
              replayed.checksum == live.checksum ? "matches" : "differs from");
}
