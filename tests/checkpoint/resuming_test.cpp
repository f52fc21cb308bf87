// Saving at awkward moments, and loading into other circumstances. tests/properties does so at random.
#include "refusal.hpp"

namespace weft::test {
namespace {

TEST(Resuming, WithAnotherModelObjectBranches) {
  const std::string warm = bytes_of(Sampler::warmed_up());
  const auto second_stop = [&](const Sampler& model) {
    Simulation simulation = load_bytes(model, Sampler::config(), warm);
    simulation.run_until(20);
    return simulation.run_until(20).time;
  };
  EXPECT_EQ(second_stop({}), 20);
  EXPECT_EQ(second_stop({.stop_after = 7.4}), 8.5);
}

TEST(Resuming, CountsOnButGivesTheRateOfItsOwnEvents) {
  Simulation original = Sampler::warmed_up();
  const Result before = original.run_until(0);
  const Result after = load_bytes(Sampler{}, Sampler::config(), bytes_of(original)).run_until(0);
  EXPECT_EQ(after.committed_events, before.committed_events);
  EXPECT_EQ(after.processed_events, before.committed_events);
  EXPECT_EQ(after.checksum, before.checksum);
  EXPECT_EQ(after.time, 4);
  EXPECT_EQ(after.event_rate, 0);
}

TEST(Resuming, RefusesAnEventInThePastAndAModelThatDoesNotFit) {
  Simulation simulation = Sampler::warmed_up();
  EXPECT_THROW(load_bytes(Sampler{}, Sampler::config(), bytes_of(simulation)).inject(0, 3, Sampler::Alarm{}),
               ConfigError);
  for (int count = 0; count < 30'000; ++count) simulation.inject(0, 5, Sampler::Alarm{});
  Config small = Sampler::config();
  small.memory_limit = 1 << 20;
  EXPECT_THROW(load_bytes(Sampler{}, small, bytes_of(simulation)), MemoryError);
}

TEST(Saving, IsRefusedDuringARunAndKeepsAnInterruptForTheNext) {
  Simulation simulation(Sampler{}, Sampler::config());
  simulation.interrupt();
  const std::string unrun = bytes_of(simulation);
  EXPECT_EQ(simulation.run_until(3).reason, StopReason::interrupted);
  EXPECT_EQ(load_bytes(Sampler{}, Sampler::config(), unrun).run_until(3).checksum,
            simulation.run_until(3).checksum);
  simulation.inject(0, 3, Sampler::Alarm{});
  simulation.on_record([&](Time /*time*/, LpId /*lp*/, std::uint64_t /*record*/) { bytes_of(simulation); });
  EXPECT_THROW(simulation.run_until(4), std::logic_error);
}

struct Chainer {
  using State = int;
  using Event = int;

  void init(State& /*state*/, Context<Chainer>& ctx) const { ctx.send(0, 1, 2); }
  void handle(State& handled, int left, Context<Chainer>& ctx) const {
    ++handled;
    left > 0 ? ctx.send(0, 0, left - 1) : ctx.stop();
  }
};

TEST(Saving, DoesNotHandleAnEventThatWasInjectedAmongTheTiesOfAStoppedRun) {
  Simulation simulation(Chainer{}, {.lps = 1, .sync = Sync::sequential});
  simulation.run();
  simulation.inject(0, 1, 0);
  simulation.run_until(1);
  Simulation loaded = load_bytes(Chainer{}, {.lps = 1}, bytes_of(simulation));
  EXPECT_EQ(simulation.state(0), 3);
  EXPECT_EQ(loaded.run().committed_events, 4U);
}

// Its state cannot be copied, and its init emits.
struct Opener {
  struct State {
    std::unique_ptr<int> opened;
  };
  using Event = int;
  using Record = int;

  bool fails = false;

  void init(State& state, Context<Opener>& ctx) const {
    state.opened = std::make_unique<int>(7);
    ctx.emit(1);
    if (fails) throw std::runtime_error("shut");
  }
  void handle(State& /*state*/, int /*event*/, Context<Opener>& /*ctx*/) const {}
};

TEST(Saving, BeforeAnyRunCallsInitAndLosesNoneOfItsRecords) {
  for (const bool listens_first : {true, false}) {
    Simulation simulation(Opener{}, {.lps = 2});
    int records = 0;
    const auto count = [&](Time /*time*/, LpId /*lp*/, int record) { records += record; };
    if (listens_first) simulation.on_record(count);
    EXPECT_EQ(*load_bytes(Opener{.fails = true}, {.lps = 2}, bytes_of(simulation)).state(1).opened, 7);
    EXPECT_EQ(records, listens_first ? 2 : 0);
    simulation.on_record(count);
    simulation.run();
    EXPECT_EQ(records, 2);
  }
  EXPECT_THROW(bytes_of(Simulation(Opener{.fails = true}, {.lps = 2})), ModelError);
}

}  // namespace
}  // namespace weft::test
