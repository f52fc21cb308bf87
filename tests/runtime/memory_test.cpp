// The memory limit slows speculation down, and stops only a model that would not fit sequentially.
#include "../support/outcome.hpp"

namespace weft::test {
namespace {

class Memory : public InModes {};
WEFT_RUN_IN(Memory, with_tuner_choices(all_modes()));

TEST_P(Memory, AFastProducerSlowsDownToItsSlowConsumer) {
  // Without a limit, LP 0 would send 12 MB of events before the last LP had handled many.
  const Scripted model{[](State&, Ctx& ctx) {
                         if (ctx.self() == 0) ctx.send(0, 1, 0);
                       },
                       [](State& state, Event, Ctx& ctx) {
                         if (ctx.self() > 0) {
                           for (int work = 0; work < 50; ++work) state.digest ^= ctx.random()();
                           return;
                         }
                         for (int copy = 0; copy < 200; ++copy) ctx.send(ctx.lp_count() - 1, 2, copy);
                         if (ctx.now() < 1500) ctx.send(0, 1, 0);
                       }};
  Config small = config(8, 2);
  small.memory_limit = 2 << 20;
  const Result result = expect_sequential_outcome(model, small, detail::never, prepare<Scripted>);
  EXPECT_EQ(result.committed_events, 1500U * 201);
  EXPECT_LE(result.peak_memory_bytes, small.memory_limit);
}

TEST_P(Memory, EventsThatMultiplyEndInAMemoryErrorThatSaysSoAndStatesStayReadable) {
  Config small = config(64, 0.1);
  small.memory_limit = 4 << 20;
  Sim sim = start(Scripted{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, 0); },
                           [](State&, Event, Ctx& ctx) {
                             for (const LpId to : {ctx.self(), (ctx.self() + 9) % 64})
                               ctx.send(to, 0.1 + ctx.random().uniform(), 0);
                           }},
                  small);
  EXPECT_THAT([&] { sim.run(); },
              testing::ThrowsMessage<MemoryError>(
                  testing::AllOf(testing::HasSubstr("pending events"), testing::HasSubstr("memory_limit"))));
  std::int64_t handled = 0;
  for (const State& state : states_of(sim)) handled += state.count;
  EXPECT_GT(handled, 20'000) << "it gave up long before the limit";
  EXPECT_LT(handled, 130'000);
  EXPECT_THROW(sim.run(), MemoryError);
}

TEST_P(Memory, RecordsAreStreamedEvenToASlowReader) {
  Scripted model = hopping(4, 0.1);
  model.on_event = [hop = model.on_event](State& state, Event event, Ctx& ctx) {
    hop(state, event, ctx);
    ctx.emit(event);
  };
  const auto stream = [&](Config config) {
    config.memory_limit = 12 << 20;  // All the records would take 17 MB.
    Sim sim = start(model, config);
    std::uint64_t digest = 0;
    std::uint64_t count = 0;
    sim.on_record([&](Time time, LpId lp, Event value) {
      for (int work = 0; work < 20; ++work)
        digest = (digest ^ std::bit_cast<std::uint64_t>(time)) * 31 + lp + value;
      ++count;
    });
    const Result result = sim.run_until(scaled(150));
    EXPECT_EQ(count, result.committed_events);
    EXPECT_LE(result.peak_memory_bytes, config.memory_limit);
    return digest;
  };
  EXPECT_EQ(stream(config(512, 0.1)), stream(sequential(config(512, 0.1))));
}

TEST_P(Memory, TheLimitHoldsWithinOneLongLookahead) {
  Config small = config(8, 1e6);
  small.memory_limit = 4 << 20;
  Sim growing = start(Scripted{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, 0); },
                               [](State&, Event, Ctx& ctx) {
                                 for (const Time delay : {0.7, 1.1}) ctx.send(ctx.self(), delay, 0);
                               }},
                      small);
  EXPECT_THROW(growing.run(), MemoryError);

  Sim recording = start(Scripted{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, 0); },
                                 [](State&, Event, Ctx& ctx) {
                                   ctx.emit(0);
                                   ctx.send(ctx.self(), 1, 0);
                                 }},
                        small);
  std::uint64_t records = 0;
  recording.on_record([&](Time, LpId, Event) { ++records; });
  recording.run_until(12'501);
  EXPECT_EQ(records, 100'000U);
}

// A round of GVT for each event would make the last few percent take longer than all before.
TEST(GrowingModel, KeepsSpeculatingUpToTheLimit) {
  const Scripted model{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, 0); },
                       [](State&, Event, Ctx& ctx) {
                         for (int copy = ctx.random().bernoulli(0.3) ? 2 : 1; copy > 0; --copy)
                           ctx.send(ctx.random().below(ctx.lp_count()), ctx.random().exponential(1), 0);
                       }};
  Sim sim(model, {.lps = 1000, .threads = 2, .memory_limit = 16 << 20, .virtual_machine = VirtualMachine{}});
  force(sim, {{.workers = 2, .speculates = true}});
  Result last;
  const auto run_in_slices = [&] {
    for (;;) last = sim.run_until(last.time + 0.02);
  };
  EXPECT_THROW(run_in_slices(), MemoryError);
  EXPECT_GT(last.peak_memory_bytes, sim.config().memory_limit / 100 * 95);
  EXPECT_LT(last.gvt_rounds, last.committed_events / 50);
}

TEST(LongLink, DoesNotLetAProducerFillTheMemory) {
  Config config = on_threads(2, Sync::null_message);
  config.lps = 2;
  config.links = {{0, 1, 0.001}, {1, 0, 1e9}};
  config.memory_limit = 2 << 20;
  const Scripted model{[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, 0); },
                       [](State& state, Event, Ctx& ctx) {
                         for (int work = 0; ctx.self() == 1 && work < 100; ++work)
                           state.digest ^= ctx.random()();
                         if (ctx.self() == 0) ctx.send(1, 1, 0);
                         if (ctx.sender() == ctx.self()) ctx.send(ctx.self(), 1, 0);
                       }};
  EXPECT_LE(expect_sequential_outcome(model, config, 100'000).peak_memory_bytes, config.memory_limit);
}

TEST(OversizedModel, IsRefusedAtOnceWithTheEstimate) {
  Config config;
  config.lps = 4'000'000'000;
  config.memory_limit = 1 << 30;
  EXPECT_THAT([&] { Sim({}, config); }, testing::ThrowsMessage<MemoryError>(testing::HasSubstr("476.8 GB")));
  config.lps = 1000;
  config.initial_events = 1'000'000'000;
  EXPECT_THAT([&] { Sim({}, config); },
              testing::ThrowsMessage<MemoryError>(testing::HasSubstr("1000000000 events")));
}

TEST(OversizedModel, IsStoppedDuringInitIfItGaveNoEstimate) {
  Config config = on_threads(2);
  config.lps = 10'000;
  config.memory_limit = 4 << 20;
  Sim sim(hopping(10'000), config);
  EXPECT_THROW(sim.run(), MemoryError);
  EXPECT_THROW(std::ignore = sim.state(9999), MemoryError);
}

}  // namespace
}  // namespace weft::test
