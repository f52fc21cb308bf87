// The hold model: take the earliest event and reschedule it. Compares Weft's pending set with a binary heap.
#include "../../sched/events/pending_set.hpp"

#include <benchmark/benchmark.h>

#include <queue>

#include <weft/api/random.hpp>

namespace {

using Event = weft::detail::Envelope<0>;

struct BinaryHeap {
  struct After {
    bool operator()(const Event& a, const Event& b) const { return before(b, a); }
  };

  void push(const Event& event) { heap.push(event); }
  [[nodiscard]] const Event& peek() const { return heap.top(); }
  void pop() { heap.pop(); }

  std::priority_queue<Event, std::vector<Event>, After> heap;
};

double smooth(weft::Random& random) { return random.exponential(1); }
double tied(weft::Random& random) { return 1 + random.below(2); }
double bimodal(weft::Random& random) { return random.exponential(random.bernoulli(0.9) ? 0.01 : 10); }

template <class Queue, double Delay(weft::Random&)>
void hold(benchmark::State& state) {
  const auto size = static_cast<weft::LpId>(state.range(0));
  weft::Random random(1);
  Queue queue;
  std::uint64_t serial = 0;
  const auto schedule = [&](weft::Time now) {
    queue.push({{now + Delay(random), 0, random.below(size), 0, serial += 8}});
  };
  const auto step = [&] {
    const weft::Time now = queue.peek().time;
    queue.pop();
    schedule(now);
  };
  for (weft::LpId event = 0; event < size; ++event) schedule(0);
  for (weft::LpId event = 0; event < size; ++event) step();
  for ([[maybe_unused]] auto iteration : state) step();
}

void sizes(benchmark::internal::Benchmark* benchmark) {
  benchmark->Arg(16)->Arg(4096)->Arg(1 << 20)->Iterations(5'000'000);
}

using Ladder = weft::detail::PendingSet<0>;
BENCHMARK(hold<Ladder, smooth>)->Apply(sizes);
BENCHMARK(hold<BinaryHeap, smooth>)->Apply(sizes);
BENCHMARK(hold<Ladder, tied>)->Apply(sizes);
BENCHMARK(hold<BinaryHeap, tied>)->Apply(sizes);
BENCHMARK(hold<Ladder, bimodal>)->Apply(sizes);
BENCHMARK(hold<BinaryHeap, bimodal>)->Apply(sizes);

}  // namespace
