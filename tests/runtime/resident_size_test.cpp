// However a model fills memory, the process grows by at most a quarter more than the memory limit.
#include <cmath>
#include <fstream>
#include <set>

#include <weft/checkpoint.hpp>
#include "../support/assembly.hpp"
#include "../support/child.hpp"
#include "../support/outcome.hpp"
#include "../support/temporary_file.hpp"

namespace weft::test {
namespace {

// Its states and events may hold any amount.
struct Ballast {
  struct State {
    std::vector<char> bytes;
    std::set<std::uint16_t> numbers;
  };
  using Event = std::vector<char>;
  using Ctx = Context<Ballast>;

  std::function<void(State&, Ctx&)> on_init = [](State&, Ctx&) {};
  std::function<void(State&, Ctx&)> on_event = [](State&, Ctx&) {};

  void init(State& state, Ctx& ctx) const { on_init(state, ctx); }
  void handle(State& state, const Event& /*event*/, Ctx& ctx) const { on_event(state, ctx); }
};

class ResidentSize : public InModes {
 protected:
  static constexpr std::size_t limit = 48 << 20;

  void SetUp() override {
    if (is_sanitized) GTEST_SKIP() << "the sanitizers replace the allocator, and have memory of their own";
  }

  static Config limited(LpId lps) {
    Config settings = config(lps, 1);
    settings.memory_limit = limit;
    return settings;
  }

  // A child's peak starts at the size of its parent.
  static void expect_within_limit(const std::function<void()>& work) {
    in_child([&] {
      const std::size_t before = peak();
      work();
      EXPECT_LE(peak() - before, limit + limit / 4);
    });
  }

 private:
  static std::size_t peak() {
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word && word != "VmHWM:";) {
    }
    std::size_t kibibytes = 0;
    status >> kibibytes;
    return kibibytes << 10;
  }
};

// The calling thread watches the heap. Where it is not a worker, the system decides how soon it gets a core.
std::vector<Mode> modes_in_which_the_caller_works() {
  std::vector<Mode> modes = with_tuner_choices({{"sequential", sequential({})}});
  std::erase_if(modes, [](const Mode& mode) { return mode.forced && !mode.forced->mode.caller_works; });
  return modes;
}
WEFT_RUN_IN(ResidentSize, modes_in_which_the_caller_works());

TEST_P(ResidentSize, HoldsWhenInitFillsContainersAlsoAfterManyEmptyOnes) {
  for (const LpId first_full : {0, 15'000}) {
    const Ballast model{.on_init = [=](Ballast::State& state, Ballast::Ctx& ctx) {
      if (ctx.self() >= first_full) state.bytes.assign(400'000, 1);
    }};
    expect_within_limit([&] { EXPECT_THROW(start(model, limited(20'000)).run(), MemoryError); });
  }
}

TEST_P(ResidentSize, IsNotOverstatedWhileInitTouchesManyLps) {
  constexpr LpId lps = 400'000;
  const Ballast model{.on_init = [](Ballast::State& state, Ballast::Ctx&) { state.bytes.assign(100, 1); }};
  constexpr std::size_t needed = lps * (sizeof(detail::ModelProgram<Ballast>::Process) + 112);
  for (const std::size_t host_bytes : {0, 40 << 20}) {
    in_child([&] {
      const std::string host(host_bytes, 'x');
      Config roomy = config(lps, 1);
      roomy.memory_limit = std::size_t{16} << 30;
      EXPECT_LT(start(model, roomy).run().peak_memory_bytes, needed + needed / 5) << host.size();
    });
  }
}

TEST_P(ResidentSize, HoldsWhenInitSendsContainers) {
  const Ballast model{.on_init = [](Ballast::State&, Ballast::Ctx& ctx) {
    ctx.send(ctx.lp_count() - 1 - ctx.self(), 1, Ballast::Event(400'000, 1));
  }};
  expect_within_limit([&] { EXPECT_THROW(std::ignore = start(model, limited(5000)).state(0), MemoryError); });
}

TEST_P(ResidentSize, HoldsWhenQuickHandlersSuddenlyFillContainers) {
  const auto tick = [](Ballast::State& state, Ballast::Ctx& ctx) {
    if (ctx.now() == 20 && ctx.self() < 1500) state.bytes.assign(150'000, 1);
    ctx.send(ctx.self(), 1, {});
  };
  expect_within_limit([&] { EXPECT_THROW(start(Ballast{tick, tick}, limited(3000)).run(), MemoryError); });
}

TEST_P(ResidentSize, HoldsWhenOneCallSendsVeryManyEventsToAnotherWorker) {
  const auto sending = [](std::size_t bytes) {
    return Scripted{[=](State&, Ctx& ctx) {
                      const std::size_t sends = ctx.self() == 0 ? bytes / sizeof(detail::Envelope<8>) : 0;
                      for (std::size_t send = 0; send < sends; ++send)
                        ctx.send(ctx.lp_count() - 1, 1 + ctx.random().uniform(), 0);
                    },
                    {}};
  };
  expect_within_limit(
      [&] { EXPECT_EQ(start(sending(limit / 3 * 2), limited(8)).run().reason, StopReason::drained); });
  expect_within_limit([&] { EXPECT_THROW(start(sending(10 * limit), limited(8)).run(), MemoryError); });
}

TEST_P(ResidentSize, HoldsWhenAHandlerThatMaySpeculateSendsVeryManyEvents) {
  constexpr std::size_t sends = limit / 6 * 5 / sizeof(detail::Envelope<8>);
  for (const LpId to : {0, 7}) {
    const Scripted model{[](State&, Ctx& ctx) { ctx.self() == 0 ? ctx.send(0, 1, 1) : void(); },
                         [=](State&, Event is_first, Ctx& ctx) {
                           for (std::size_t send = 0; is_first != 0 && send < sends; ++send)
                             ctx.send(to, 1 + ctx.random().uniform(), 0);
                         }};
    expect_within_limit([&] { EXPECT_EQ(start(model, limited(8)).run().committed_events, 1 + sends); });
  }
}

// What an LP sends depends on its state, so the checksum shows a state that was restored wrongly.
TEST(HeldBursts, OfBoxedEventsAreUndoneOrReleasedWhileStatesAreSavedPeriodically) {
  const auto act = [](Ballast::State& state, Ballast::Ctx& ctx) {
    if (ctx.now() != std::floor(ctx.now())) return;  // An event of a burst.
    state.bytes.push_back(1);
    ctx.send(ctx.random().below(ctx.lp_count()), static_cast<Time>(1 + state.bytes.size() % 5), {});
    for (int send = 0; state.bytes.size() % 7 == 0 && send < 2000; ++send)
      ctx.send(ctx.random().below(ctx.lp_count()), 0.5, Ballast::Event(3, 1));
  };
  const Config config{.lps = 12, .threads = 4, .memory_limit = 16 << 20, .throttle = Throttle::none};
  const Result expected = Simulation(Ballast{act, act}, sequential(config)).run_until(40);
  for_seeds(4, [&](std::uint64_t seed) {
    Simulation sim = assemble(Ballast{act, act}, erratic(config, seed), {false, false});
    const Result result = sim.run_until(40);
    expect_same_result(result, expected);
    EXPECT_GT(result.rollbacks, 0U);
  });
}

TEST_P(ResidentSize, HoldsWhenOneCallSendsManyContainers) {
  const auto sending = [](std::size_t sends, std::size_t bytes) {
    return Ballast{[](Ballast::State&, Ballast::Ctx& ctx) { ctx.self() == 0 ? ctx.send(0, 1, {}) : void(); },
                   [=](Ballast::State&, Ballast::Ctx& ctx) {
                     for (std::size_t send = 0; ctx.now() == 1 && send < sends; ++send)
                       ctx.send(ctx.lp_count() - 1, 1, Ballast::Event(bytes, 1));
                   }};
  };
  for (const std::size_t bytes : {20'000, 200'000}) {
    expect_within_limit(
        [&] { EXPECT_THROW(start(sending(5 * limit / bytes, bytes), limited(8)).run(), MemoryError); });
    expect_within_limit([&] { start(sending(limit / 3 * 2 / bytes, bytes), limited(8)).run(); });
  }
}

TEST_P(ResidentSize, HoldsWhenContainersGrowInManyShortRuns) {
  const auto grow = [](Ballast::State& state, Ballast::Ctx& ctx) {
    if (ctx.now() > 0) state.bytes.assign(50'000, 1);
    if (ctx.now() == 0) ctx.send(ctx.self(), 1 + ctx.self(), {});
  };
  expect_within_limit([&] {
    Simulation sim = start(Ballast{grow, grow}, limited(5000));
    EXPECT_THROW(for (int end = 1; end < 5000; ++end) sim.run_until(end), MemoryError);
  });
}

TEST_P(ResidentSize, LeavesOutWhatTheHostAllocatesBetweenShortRuns) {
  const auto tick = [](Ballast::State&, Ballast::Ctx& ctx) { ctx.send(ctx.self(), 1, {}); };
  Simulation sim = start(Ballast{tick, tick}, limited(8));
  std::vector<std::string> kept;
  for (int end = 1; end < 1000; ++end) {
    EXPECT_LT(sim.run_until(end).peak_memory_bytes, limit / 4);
    kept.emplace_back(limit / 800, 'x');
  }
}

TEST_P(ResidentSize, HoldsOverManyInjections) {
  const auto flood = [](auto sim, const auto& event) {
    for (int count = 0; count < 20'000'000; ++count) sim.inject(count % 8, 1 + count, event);
  };
  expect_within_limit([&] { EXPECT_THROW(flood(start(Scripted{}, limited(8)), 0), MemoryError); });
  for (const std::size_t size : {200, 200'000}) {
    expect_within_limit(
        [&] { EXPECT_THROW(flood(start(Ballast{}, limited(8)), Ballast::Event(size, 1)), MemoryError); });
  }
}

TEST_P(ResidentSize, HoldsWhenOneLargeEventIsInjectedBeforeEachRun) {
  const auto feed = [](Time delay) {
    auto sim = start(Ballast{}, limited(8));
    for (int step = 0; step < 300; ++step) {
      sim.inject(step % 8, step + delay, Ballast::Event(1 << 20, 1));
      sim.run_until(step + 1);
    }
  };
  expect_within_limit([&] { EXPECT_THROW(feed(1000), MemoryError); });
  expect_within_limit([&] { EXPECT_NO_THROW(feed(0.5)) << "events that have been handled no longer count"; });
}

TEST_P(ResidentSize, HoldsWhenACheckpointOfSetsIsLoaded) {
  const Ballast model{.on_init = [](Ballast::State& state, Ballast::Ctx&) {
    for (std::uint16_t number = 0; number < 60'000; ++number) state.numbers.insert(state.numbers.end(), number);
  }};
  const TemporaryFile file("");
  in_child([&] { save(Simulation(model, sequential({.lps = 40, .lookahead = 1})), file.path()); });
  expect_within_limit([&] { EXPECT_THROW(load(model, limited(40), file.path()), MemoryError); });
}

TEST_P(ResidentSize, HoldsWhenHandlersSuddenlyEmitManyRecords) {
  const Scripted model{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, 0); },
                       [](State&, Event, Ctx& ctx) {
                         for (int record = 0; ctx.now() == 20 && record < 1500; ++record) ctx.emit(record);
                         ctx.send(ctx.self(), 1, 0);
                       }};
  expect_within_limit([&] {
    Sim sim = start(model, limited(2000));
    int records = 0;
    sim.on_record([&](Time, LpId, Event) { ++records; });
    sim.run_until(22);
    EXPECT_EQ(records, 2000 * 1500);
  });
}

TEST_P(ResidentSize, HoldsWhenOneHandlerEmitsMoreThanFits) {
  const Scripted model{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, 0); },
                       [](State&, Event, Ctx& ctx) {
                         for (int record = 0; ctx.self() == 0 && record < 10'000'000; ++record)
                           ctx.emit(record);
                       }};
  expect_within_limit([&] {
    Sim sim = start(model, limited(2));
    sim.on_record([](Time, LpId, Event) {});
    EXPECT_THROW(sim.run(), MemoryError);
  });
}

}  // namespace
}  // namespace weft::test
