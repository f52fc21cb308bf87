// The random models cover much more. These are the cases that they seldom or never draw.
#include <sstream>

#include "distributed.hpp"

namespace weft::test {
namespace {

Scripted recording(Scripted model) {
  model.on_event = [hop = model.on_event](State& state, Event event, Ctx& ctx) {
    ctx.emit(event);
    hop(state, event, ctx);
  };
  return model;
}

TEST(OnRanks, TiesComeOutInOrderOnOneToFourAlsoWithMoreRanksThanLps) {
  const Scripted ties = recording(hopping(5, [](Ctx& /*ctx*/) { return 1; }));
  for (unsigned size = 1; size <= 4; ++size) {
    for (const LpId lps : {1, 2, 11}) {
      const Config config{.lps = lps,
                          .threads = 1 + lps % 2,
                          .sync = size % 2 == 0 ? Sync::optimistic : Sync::window,
                          .lookahead = 1};
      EXPECT_EQ(expect_sequential_outcome_on(size, ties, config, 12).workers.size(), size * config.threads);
    }
  }
}

TEST(OnRanks, AProfileHasTheRollbacksOfAll) {
  const Result result =
      expect_sequential_outcome_on(3, hopping(4), {.lps = 9, .threads = 1, .profile = true}, 20);
  const auto& [primary, secondary, forced, pairs] = result.rollback_sources.value();
  EXPECT_EQ(primary.rollbacks + secondary.rollbacks + forced.rollbacks, result.rollbacks);
  EXPECT_EQ(pairs.empty(), forced.rollbacks == result.rollbacks);
}

TEST(OnRanks, PlaceIsToldOfAllWorkersAndMayLeaveTheFirstRankEmpty) {
  const Config config{.lps = 9, .threads = 2, .place = [](LpId lp, unsigned workers) {
                        return workers - 1 - lp % 3 % workers;
                      }};
  const Result result = expect_sequential_outcome_on(3, recording(hopping(3)), config, 20);
  for (std::size_t worker = 0; worker < 6; ++worker)
    EXPECT_EQ(result.workers.at(worker).committed_events > 0, worker >= 3);
}

TEST(OnRanks, OneEventMayEmitMoreThanAnyMessageOrLaneHolds) {
  const Scripted torrent{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, 0); },
                         [](State&, Event, Ctx& ctx) {
                           for (int record = 0; record < 12'000; ++record) ctx.emit(record);
                           ctx.send(ctx.self(), 1, 0);
                         }};
  expect_sequential_outcome_on(2, torrent, {.lps = 2, .threads = 1}, 5);
}

TEST(OnRanks, RecordsOfInitAreStreamedAndABurstIsHeldOnce) {
  const Scripted model{[](State&, Ctx& ctx) {
                         for (int record = 0; record < 1000; ++record) ctx.emit(record);  // 8 MB on each rank.
                         if (ctx.self() == 0) ctx.send(0, 1, -1);
                       },
                       [](State&, Event event, Ctx& ctx) {
                         for (int send = 0; event < 0 && send < 100'000; ++send) ctx.send(send % 300, 1, send);
                       }};
  const Config config{.lps = 300, .threads = 2, .memory_limit = 7 << 20};
  EXPECT_LE(expect_sequential_outcome_on(2, model, config, 5).peak_memory_bytes, config.memory_limit);
}

TEST(OnRanks, ReadingStatesAfterAnInterruptedInitKeepsItsRecordsForANewCallback) {
  const Scripted model{[](State&, Ctx& ctx) { ctx.emit(ctx.self()); }, {}};
  const Config config{.lps = 100, .threads = 1};
  on_ranks(2, [&](const SharedRanks& ranks) {
    Sim sim = distribute(model, config, ranks);
    detail::Access::engine_of(sim).set_grace(0);
    std::vector<Line> lines;
    collect_records(sim, lines);
    sim.interrupt();
    EXPECT_EQ(sim.run().reason, StopReason::interrupted);
    collect_records(sim, lines);
    states_on_ranks(sim);
    sim.run();
    EXPECT_EQ(lines.size(), ranks->is_first() ? config.lps : 0);
    EXPECT_TRUE(std::ranges::is_sorted(lines));
  });
}

TEST(OnRanks, WhatIsOnItsWayStaysSmallWhileItsReceiverIsBusy) {
  constexpr LpId lps = 4000;
  const Scripted flood{[](State&, Ctx& ctx) {
                         if (ctx.self() == 0) std::this_thread::sleep_for(std::chrono::milliseconds(100));
                         for (int event = 0; ctx.self() >= lps / 2 && event < 120; ++event) ctx.send(0, 1, 0);
                       },
                       {}};
  const std::size_t most_held = on_ranks(2, [&](const SharedRanks& ranks) {
    EXPECT_EQ(distribute(flood, {.lps = lps, .threads = 1}, ranks).run().committed_events, lps * 60);
  });
  EXPECT_LT(most_held, 3U << 20) << "of 9.6 MB";
}

TEST(OnRanks, EachHoldsItsShareOfTheMemoryAndHasCpusOfItsOwn) {
  const Config config{.lps = 30'000, .threads = 1};
  const auto alone =
      static_cast<double>(Sim(hopping(16), sequential(config)).run_until(0.01).peak_memory_bytes);
  on_ranks(2, [&](const SharedRanks& ranks) {
    const Result result = distribute(hopping(16), config, ranks).run_until(0.01);
    EXPECT_LT(static_cast<double>(result.peak_memory_bytes), 0.6 * alone);
    EXPECT_TRUE(!result.workers[0].cpu || result.workers[0].cpu != result.workers[1].cpu);
  });
}

TEST(OnRanks, ACheckpointFromAnyNumberLoadsOnAnyOther) {
  const Scripted model = hopping(40, 0.1);
  const Config config{.lps = 300, .threads = 1, .lookahead = 0.1};
  Sim reference(model, sequential(config));
  const Result expected = reference.run_until(2.5);
  std::stringstream saved;
  save(Sim(model, config), saved);
  Time end = 0;
  for (const unsigned size : {3, 1, 2, 4, 1}) {
    std::stringstream next;
    end += 0.5;
    on_ranks(size, [&](const SharedRanks& ranks) {
      Sim sim = detail::load_distributed(model, config, saved, ranks);
      const Result result = sim.run_until(end);
      save(sim, next);
      if (end < expected.time) return;
      expect_same_result(result, expected);
      EXPECT_TRUE(states_on_ranks(sim) == states_of(reference));
    });
    saved = std::move(next);
  }
}

TEST(OnRanks, ASaveBeforeOnRecordKeepsTheRecordsOfInitOfEveryRank) {
  const Scripted model{[](State&, Ctx& ctx) { ctx.emit(ctx.self()); }, {}};
  on_ranks(3, [&](const SharedRanks& ranks) {
    Sim sim = distribute(model, {.lps = 9, .threads = 1}, ranks);
    std::stringstream file;
    save(sim, file);
    std::vector<Line> lines;
    collect_records(sim, lines);
    sim.run();
    EXPECT_EQ(lines.size(), ranks->is_first() ? 9U : 0U);
  });
}

// Its event is small enough to be stored inline, but its bytes would be meaningless on another rank.
struct Signpost {
  struct Event {
    std::uint32_t way = 0;
    std::thread::id made_in = std::this_thread::get_id();
    void serialize(auto& archive) { archive(way); }
  };
  using State = std::uint32_t;

  void init(State& /*state*/, Context<Signpost>& ctx) const { ctx.send(ctx.self(), 1, {ctx.self()}); }
  void handle(State& state, const Event& event, Context<Signpost>& ctx) const {
    if (event.made_in != std::this_thread::get_id()) throw std::runtime_error("it came as bytes");
    ctx.send((state += event.way) % ctx.lp_count(), ctx.random().exponential(1), {ctx.random().below(9U)});
  }
};

struct Pipeline {
  using State = std::vector<int>;
  using Event = int;

  void init(State& /*state*/, Context<Pipeline>& ctx) const {
    if (ctx.self() == 0) ctx.send(0, 1, 0);
  }
  void handle(State& /*state*/, int event, Context<Pipeline>& ctx) const {
    if (ctx.self() != 0) return;
    for (int item = 0; item < 200; ++item) ctx.send(1, 1, event);
    ctx.send(0, 1, event);
  }
};

TEST(OnRanks, ParcelsThatGoOnlyOneWayDoNotPassForTheModelsMemory) {
  on_ranks(2, [&](const SharedRanks& ranks) {
    const Config config{.lps = 2, .threads = 1, .sync = Sync::window, .lookahead = 1, .memory_limit = 8 << 20};
    EXPECT_EQ(distribute(Pipeline{}, config, ranks).run_until(2000).reason, StopReason::end_time);
  });
}

TEST(OnRanks, AnEventWithASerializeFunctionTravelsThroughItAndCanBeWithdrawn) {
  const Result expected = Simulation(Signpost{}, {.lps = 16, .sync = Sync::sequential}).run_until(100);
  on_ranks(2, [&](const SharedRanks& ranks) {
    const Result result = distribute(Signpost{}, {.lps = 16, .threads = 1}, ranks).run_until(100);
    expect_same_result(result, expected);
    EXPECT_GT(result.anti_messages, 0U);
  });
}

}  // namespace
}  // namespace weft::test
