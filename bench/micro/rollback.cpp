// Handles a batch of events, undoes them all, and then handles and commits them. Compares Weft's history ring
// with the textbook layout: an ordered set of events, and for each LP a list of saved states and sent messages.
#include <benchmark/benchmark.h>

#include <list>
#include <set>

#include <weft/weft.hpp>

namespace {

constexpr weft::LpId lp_count = 4096;
constexpr std::uint32_t depth = 512;

struct Ticker {
  struct State {
    std::uint64_t ticks = 0;
  };
  struct Event {};

  static void init(State& /*state*/, weft::Context<Ticker>& ctx) {
    ctx.send(ctx.self(), ctx.random().exponential(1), {});
  }
  static void handle(State& state, const Event& /*event*/, weft::Context<Ticker>& ctx) {
    ++state.ticks;
    init(state, ctx);
  }
};

void rollback_history_ring(benchmark::State& state) {
  using namespace weft::detail;
  using Program = ModelProgram<Ticker>;
  struct : Clock {
    Nanoseconds now() override { return 0; }
  } clock;
  weft::Config config;
  config.lps = lp_count;
  SharedData<Program> shared{Program({}, config), LpArray<Program::Process>(lp_count), NoMerger(1)};
  const Owners owners(lp_count, 1);
  Outbox outbox(1);
  PartitionStats stats;
  const StopFlag stop_flag;
  MemoryMeter memory(1 << 30);
  SpeculativePartition<Program> partition(
      shared, {0, owners, outbox, stats, clock, stop_flag, memory, memory.slack(1)});
  partition.keep_history(true);
  partition.initialise(0, [](weft::LpId /*next*/) { return true; });
  partition.limit_history(1 << 30, 1 << 20);
  for ([[maybe_unused]] auto iteration : state) {
    const Stamp start = partition.events().next();
    partition.execute(end_of_time, depth);
    const Stamp end = partition.events().next();
    partition.roll_back_to(start);
    partition.execute(end, ~0U);
    partition.commit(end);
  }
  state.SetItemsProcessed(static_cast<std::int64_t>(stats.counters.rolled_back_events));
}

void rollback_lists_per_lp(benchmark::State& state) {
  using Key = std::pair<weft::Time, weft::LpId>;
  struct Saved {
    Key event;
    Key sent;
    weft::Random random;
    std::uint64_t ticks;
  };
  struct Process {
    weft::Random random;
    std::uint64_t ticks;
    std::list<Saved> history;
  };
  std::vector<Process> lps;
  std::set<Key> pending;
  for (weft::LpId lp = 0; lp < lp_count; ++lp) {
    pending.emplace(lps.emplace_back(Process{weft::Random(1, lp), 0, {}}).random.exponential(1), lp);
  }
  std::vector<weft::LpId> handled;
  const auto execute = [&] {
    for (handled.clear(); handled.size() < depth; pending.erase(pending.begin())) {
      const Key event = *pending.begin();
      Process& lp = lps[handled.emplace_back(event.second)];
      Saved& saved = lp.history.emplace_back(Saved{event, {}, lp.random, lp.ticks++});
      pending.insert(saved.sent = {event.first + lp.random.exponential(1), event.second});
    }
  };
  for ([[maybe_unused]] auto iteration : state) {
    execute();
    for (; !handled.empty(); handled.pop_back()) {
      Process& lp = lps[handled.back()];
      const Saved& saved = lp.history.back();
      pending.erase(saved.sent);
      pending.insert(saved.event);
      lp.random = saved.random;
      lp.ticks = saved.ticks;
      lp.history.pop_back();
    }
    execute();
    for (const weft::LpId id : handled) lps[id].history.clear();
  }
  state.SetItemsProcessed(state.iterations() * depth);
}

BENCHMARK(rollback_history_ring);
BENCHMARK(rollback_lists_per_lp);

}  // namespace
