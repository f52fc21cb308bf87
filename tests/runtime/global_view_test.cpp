// `observe`, the names of LPs, and random streams. The random models combine them with everything else.
#include <cmath>
#include <mutex>
#include <numeric>
#include <set>
#include <sstream>
#include <thread>

#include <weft/checkpoint.hpp>
#include "../../ranks/model_wire.hpp"
#include "../support/local_ranks.hpp"
#include "../support/outcome.hpp"
#include "observed.hpp"

namespace weft::test {
namespace {

using ObservedSim = Simulation<Observed>;
using Totals = std::vector<std::uint64_t>;
using View = Observed::View;

class GlobalView : public InModes {};
WEFT_RUN_IN(GlobalView, with_tuner_choices(every_algorithm()));

std::uint64_t events_so_far(View& world) {
  const Totals counts = world.gather(&Observed::State::count);
  return std::reduce(counts.begin(), counts.end());
}

// The census counts the events at every second time. Each handler notes the latest total.
Observed census(Time last) {
  return {[=](Observed::Global& global, View& world) {
            global.totals.push_back(events_so_far(world));
            if (world.now() < last) world.again_in(2);
          },
          [](Observed::State& state, const Observed::Event&, Observed::Ctx& ctx) {
            state.seen.push_back(ctx.global().totals.back());
          },
          5};
}

// Random traffic that depends on the `Global`, the second stream and everything that `observe` can do.
Observed governed_traffic() {
  return {[](Observed::Global& global, View& world) {
            global.totals.push_back(events_so_far(world) + world.random().below(1000U));
            world.update([&](LpId lp, Observed::State& state) { state.count += lp + global.totals.size(); });
            world.send(world.random().below(world.lp_count()), 0, Observed::Order{global.totals.back()});
            world.again_in(2.5);
          },
          [](Observed::State& state, const Observed::Event& event, Observed::Ctx& ctx) {
            state.seen.assign(1, state.count + ctx.global().totals.back() + ctx.random(1).below(1000U));
            if (event.index() == 1 && state.seen[0] % 10 == 0) return;
            ctx.send(state.seen[0] % ctx.lp_count(), 0.25 + ctx.random().uniform(), Observed::Order{});
          },
          20};
}

void expect_same_states(const ObservedSim& actual, const ObservedSim& expected) {
  EXPECT_EQ(actual.global().totals, expected.global().totals);
  for (LpId lp = 0; lp < expected.config().lps; ++lp) EXPECT_TRUE(actual.state(lp) == expected.state(lp)) << lp;
}

std::string failure_of(ObservedSim sim) {
  try {
    sim.run();
  } catch (const ModelError& error) {
    return error.what();
  }
  return "no error";
}

TEST_P(GlobalView, ACallFollowsAllEarlierEventsAndPrecedesThoseAtItsTime) {
  ObservedSim sim = start(census(10), config(8, 0.5));
  sim.run_until(4);
  EXPECT_EQ(sim.global().totals, (Totals{0, 8}));
  sim.run_through(4);
  EXPECT_EQ(sim.global().totals, (Totals{0, 8, 24}));
  EXPECT_EQ(sim.run_until(7).reason, StopReason::end_time);
  EXPECT_EQ(sim.next_time(), 8);
  const Result result = sim.run();
  EXPECT_EQ(std::tuple(result.reason, result.time, result.committed_events),
            std::tuple(StopReason::drained, 10.0, 40U));
  EXPECT_EQ(sim.global().totals, (Totals{0, 8, 24, 40, 40, 40}));
  EXPECT_EQ(sim.state(7).seen, (Totals{0, 8, 8, 24, 24}));
}

TEST_P(GlobalView, StopsAtAnExactTimeWhateverTheLookahead) {
  const auto stop_later = [](Observed::Global&, View& world) {
    world.now() == 0 ? world.again_in(3) : world.stop();
  };
  ObservedSim sim = start(Observed{stop_later, {}, 9}, config(8, 100));
  const Result result = sim.run();
  EXPECT_EQ(std::tuple(result.reason, result.time, result.committed_events),
            std::tuple(StopReason::stopped, 3.0, 16U));
  EXPECT_EQ(sim.run().committed_events, 72U);
}

TEST_P(GlobalView, GivesTheSequentialResultAcrossClonesAndCheckpoints) {
  ObservedSim reference(governed_traffic(), sequential(config(12, 0.25)));
  ObservedSim sim = start(governed_traffic(), config(12, 0.25));
  sim.run_until(6);
  sim = sim.clone();
  prepare(sim);
  sim.run_until(10);
  std::stringstream checkpoint;
  save(sim, checkpoint);
  sim = load(governed_traffic(), config(12, 0.25), checkpoint);
  prepare(sim);
  expect_same_result(sim.run_until(16), reference.run_until(16));
  expect_same_states(sim, reference);
}

TEST(Observe, SendsAndEmitsFromOutside) {
  ObservedSim sim(
      {[](Observed::Global&, View& world) {
         world.send(1, 0.5, Observed::Order{4});
         world.emit(9);
       },
       [](Observed::State&, const Observed::Event&, Observed::Ctx& ctx) { ctx.emit(ctx.sender()); }},
      {.lps = 2, .lookahead = 10});
  std::vector<Line> lines;
  sim.on_record([&](Time time, LpId lp, std::uint64_t record) { lines.emplace_back(time, lp, record); });
  sim.run();
  EXPECT_EQ(lines, (std::vector<Line>{{0, outside, 9}, {0.5, 1, outside}}));
}

// The first visits are so slow that sharing the rest pays on any machine. Later ones wait for a second thread.
TEST(Observe, SharesSlowVisitsAmongTheThreadsEvenIfOneWorkerHandlesTheEvents) {
  for (const bool is_alone : {false, true}) {
    std::mutex mutex;
    std::set<std::thread::id> threads;
    const auto threads_so_far = [&] {
      const std::scoped_lock lock(mutex);
      threads.insert(std::this_thread::get_id());
      return threads.size();
    };
    const auto visit = [&](LpId lp, Observed::State& state) {
      if (lp == 0) std::this_thread::sleep_for(std::chrono::milliseconds(1));
      while (threads_so_far() < 2 && lp > 0) std::this_thread::yield();
      state.count = lp;
    };
    ObservedSim sim({[&](Observed::Global& global, View& world) {
                      world.update(visit);
                      global.totals = world.gather(&Observed::State::count);
                    }},
                    {.lps = 100, .threads = 2});
    if (is_alone) force(sim, {});
    sim.run();
    Totals expected(100);
    std::iota(expected.begin(), expected.end(), 0);
    EXPECT_EQ(sim.global().totals, expected);
  }
}

TEST(Observe, ReportsEachMisuseAsAModelError) {
  using Misuse = std::function<void(View&)>;
  const std::vector<std::pair<Misuse, std::string>> misuses{
      {[](View& world) { world.again_in(0); }, "again_in: the delay must be above 0, not 0"},
      {[](View& world) { world.again_in(0.01); }, "above 0 even after rounding"},
      {[](View& world) { world.again_in(NAN); }, "again_in: the delay must be above 0"},
      {[](View& world) { world.send(4, 1, {}); }, "send: there is no LP 4"},
      {[](View& world) { world.send(0, -1, {}); }, "send: the delay -1 must be finite and not negative"},
      {[](View& world) { world.update([&](LpId lp, Observed::State&) { world.send(lp, 1, {}); }); },
       "world.send cannot be called from the function that update calls"},
      {[](View& world) {
         Random& random = world.random();
         world.update([&](LpId, Observed::State& state) { state.count = random(); });
       },
       "has drawn from world.random()"},
      {[](View&) { throw std::domain_error("broken"); }, "broken"}};
  for (const auto& [misuse, message] : misuses) {
    const Observed model{[call = misuse](Observed::Global&, View& world) { call(world); }};
    EXPECT_THAT(failure_of({model, {.lps = 4, .threads = 1, .resolution = 0.5}}),
                testing::AllOf(testing::StartsWith("observe at time 0: "), testing::HasSubstr(message)));
  }
}

TEST(Observe, ThatSendsWithoutEndRunsOutOfMemory) {
  ObservedSim sim({[](Observed::Global&, View& world) {
                    while (true) world.send(0, 1, {});
                  }},
                  {.lps = 1, .memory_limit = 4 << 20});
  EXPECT_THAT([&] { sim.run(); }, testing::ThrowsMessage<MemoryError>(testing::HasSubstr("observe at time 0")));
}

TEST(Observe, OnRanksFailsIfTheirCallsDifferAndCloneIsRefused) {
  on_ranks(2, [](const SharedRanks& ranks) {
    const Observed model{[&](Observed::Global&, View& world) { world.again_in(1 + ranks->rank()); }};
    ObservedSim sim = detail::distribute(model, {.lps = 4, .threads = 1}, ranks);
    EXPECT_THAT([&] { std::ignore = sim.clone(); },
                testing::ThrowsMessage<ConfigError>(testing::HasSubstr("cannot be cloned")));
    EXPECT_THAT(failure_of(std::move(sim)), testing::HasSubstr("differ between the ranks"));
  });
}

TEST(Observe, ResumesFromAStoredCheckpoint) {
  const Config config{.lps = 3, .lookahead = 0.25};
  ObservedSim reference(governed_traffic(), config);
  ObservedSim sim = load(governed_traffic(), config, CHECKPOINT_DATA "/version-1-observe.weft");
  EXPECT_EQ(sim.now(), 4);
  expect_same_result(sim.run_until(12), reference.run_until(12));
  expect_same_states(sim, reference);
}

TEST(NamesOfLps, AreInErrorsWithTheSenderAndTheKindOfEvent) {
  const auto on_event = [](Observed::State&, const Observed::Event& event, Observed::Ctx& ctx) {
    if (event.index() == 1) throw std::out_of_range("map::at");
    if (ctx.self() == 0) ctx.send(2, 0.5, Observed::Order{});
  };
  EXPECT_EQ(failure_of({{{}, on_event, 1}, {.lps = 3}}),
            "LP 2 (gate C) at time 1.5, handling Order from LP 0 (gate A): map::at");
  EXPECT_THAT(failure_of({{{}, on_event, 1}, {.lps = 3, .lookahead = 1}}),
              testing::HasSubstr("handling Tick from LP 0 (gate A): a send to LP 2 (gate C)"));
}

TEST(NamesOfLps, AreInAStandstill) {
  const auto loop = [](Observed::State&, const Observed::Event&, Observed::Ctx& ctx) {
    ctx.send(1, 0, Observed::Order{});
  };
  ObservedSim sim({{}, loop, 1}, {.lps = 2, .threads = 1});
  std::vector<std::string> names;
  const auto watch = [&](const Progress& progress) {
    if (progress.standstill) names = progress.standstill->names;
    if (!names.empty()) sim.interrupt();
  };
  sim.on_progress(watch, 0);
  sim.run();
  EXPECT_THAT(names, testing::ElementsAre("gate B"));
}

TEST(RandomStreamsOfAnLp, AreIndependentAndTheFirstIsTheUsualOne) {
  const auto draws_after = [](int other_draws) {
    const auto draw = [=](Observed::State& state, const Observed::Event&, Observed::Ctx& ctx) {
      for (int count = 0; count < other_draws; ++count) ctx.random()();
      state.seen = {ctx.random(0)(), ctx.random(1)()};
    };
    ObservedSim sim({{}, draw, 1}, {.lps = 2, .seed = 5});
    sim.run();
    return sim.state(1).seen;
  };
  EXPECT_EQ(draws_after(0)[0], Random(5, 1)());
  EXPECT_NE(draws_after(0)[0], draws_after(0)[1]);
  EXPECT_NE(draws_after(0)[0], draws_after(3)[0]);
  EXPECT_EQ(draws_after(0)[1], draws_after(3)[1]);
  const auto misuse = [](Observed::State&, const Observed::Event&, Observed::Ctx& ctx) { ctx.random(2)(); };
  EXPECT_THAT(failure_of({{{}, misuse, 1}, {.lps = 1}}), testing::HasSubstr("there is no stream 2"));
}

TEST(SetModel, RefusesOtherLinks) {
  ObservedSim sim({.declared_links = {{0, 1, 1}, {1, 0, 2}}}, {.lps = 2});
  sim.set_model({.last_tick = 3, .declared_links = {{1, 0, 2}, {0, 1, 1}}});
  const Observed shorter{.declared_links = {{0, 1, 0.5}, {1, 0, 2}}};
  EXPECT_THAT([&] { sim.set_model(shorter); },
              testing::ThrowsMessage<ConfigError>(testing::HasSubstr("links")));
  EXPECT_EQ(sim.model().last_tick, 3);
}

// Programs that are older than these features may use their names for other things.
struct Namesakes {
  struct State {};
  struct Event {};
  struct Global {};
  const char* lp_name = "";
  double random_streams = 0.5;
  void observe(Global& /*global*/, int /*sample*/) const {}
  void reset_statistics() {}
  void init(State& /*state*/, Context<Namesakes>& /*ctx*/) const {}
  void handle(State& /*state*/, const Event& /*event*/, Context<Namesakes>& /*ctx*/) const {}
};
static_assert(SimulationModel<Namesakes> && !detail::HasObserve<Namesakes> && !detail::HasLpName<Namesakes> &&
              !detail::HasResetStatistics<Namesakes> && detail::random_streams_of<Namesakes> == 1);

}  // namespace
}  // namespace weft::test
