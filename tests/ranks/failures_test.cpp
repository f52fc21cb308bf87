// Whatever goes wrong on one rank is thrown on all.
#include <cfenv>
#include <sstream>

#include "distributed.hpp"

namespace weft::test {
namespace {

template <class Error>
void expect_error(const std::function<void()>& work, const std::string& text) {
  EXPECT_THAT(work, testing::ThrowsMessage<Error>(testing::HasSubstr(text)));
}

TEST(RanksRefuse, SettingsThatNeedOneProcessWithTheReason) {
  on_ranks(2, [](const SharedRanks& ranks) {
    const auto expect_refusal = [&](const Config& config, const char* text) {
      expect_error<ConfigError>([&] { distribute(hopping(1), config, ranks); }, text);
    };
    expect_refusal({.lps = 2, .gvt = Gvt::prn}, "gvt prn cannot be used across ranks: it needs shared memory");
    expect_refusal({.lps = 2, .sync = Sync::null_message, .lookahead = 1}, "use window");
    expect_refusal({.lps = 2, .sync = Sync::sequential}, "use one rank");
    expect_refusal({.lps = 2, .check = true}, "use one rank");
    expect_refusal({.lps = 2, .threads = 2049}, "at most 4096 threads");
  });
}

TEST(RanksWarn, OnceIfTheirMathLibrariesDiffer) {
  const auto errors_of = [](const std::function<void(const SharedRanks&)>& work) {
    testing::internal::CaptureStderr();
    on_ranks(3, work);
    return testing::internal::GetCapturedStderr();
  };
  EXPECT_EQ(
      errors_of([](const SharedRanks& ranks) { distribute(hopping(1), {.lps = 3, .threads = 1}, ranks); }), "");
  EXPECT_THAT(errors_of([](const SharedRanks& ranks) {
                detail::compare_libm_probes(*ranks, ranks->rank() < 2 ? "a" : "b");
              }),
              testing::MatchesRegex("weft: warning: [^\n]*libm[^\n]*rank 0 and rank 2[^\n]*\n"));
}

TEST(RanksRefuse, ToGoOnIfTheyDiffer) {
  on_ranks(2, [](const SharedRanks& ranks) {
    const unsigned rank = ranks->rank();
    const auto build = [&](const Config& config) { return distribute(hopping(1), config, ranks); };
    expect_error<ConfigError>([&] { build({.lps = 2, .seed = rank}); },
                              "rank 0 has seed 0, and rank 1 has seed 1");
    expect_error<ConfigError>([&] { build({.lps = 1 - rank}); }, "rank 1: lps must be at least 1");
    expect_error<ConfigError>([&] { build({.lps = 2, .place = [=](LpId, unsigned) { return rank; }}); },
                              "place the LPs differently");
    Sim sim = build({.lps = 2, .threads = 1});
    expect_error<ConfigError>([&] { sim.run_until(rank); }, "rank 1 has run_until(1)");
    std::fesetround(rank == 1 ? FE_UPWARD : FE_TONEAREST);
    expect_error<ConfigError>([&] { sim.run_until(1); }, "rank 1 has the floating-point mode");
    std::fesetround(FE_TONEAREST);
    EXPECT_EQ(sim.run_until(3).time, 3);
  });
}

TEST(RanksRefuse, TheStateOfAnotherRanksLpOutsideReadStates) {
  on_ranks(2, [](const SharedRanks& ranks) {
    Sim sim = distribute(hopping(1), {.lps = 2, .threads = 1}, ranks);
    expect_error<std::logic_error>([&] { std::ignore = sim.state(ranks->rank()); }, "only after a first run");
    sim.run_until(20);
    EXPECT_GT(sim.state(ranks->rank()).count, 0);
    expect_error<ConfigError>([&] { std::ignore = sim.state(1 - ranks->rank()); },
                              "read it there, or in read_states");
  });
}

TEST(RanksAllThrow, AMemoryErrorOfOneInInitOrLater) {
  for (const bool is_in_init : {true, false}) {
    const Scripted swelling{[=](State&, Ctx& ctx) {
                              for (int event = 0; event < (is_in_init ? 400 : 1); ++event)
                                ctx.send(ctx.self(), 1, 0);
                            },
                            [](State&, Event, Ctx& ctx) {
                              for (LpId event = 0; event <= ctx.self() / 600; ++event)
                                ctx.send(ctx.self(), ctx.random().exponential(1), 0);
                            }};
    on_ranks(3, [&](const SharedRanks& ranks) {
      Sim sim = distribute(
          swelling,
          {.lps = 900, .threads = is_in_init ? 2U : 1U, .memory_limit = ranks->rank() == 2 ? 2U << 20 : 0},
          ranks);
      for (int attempt = 0; attempt < 2; ++attempt)
        expect_error<MemoryError>([&] { sim.run(); }, "rank 2: out of memory");
    });
  }
}

TEST(RanksAllThrow, WhatACallbackOrASaveDidAndCanGoOn) {
  Scripted model = hopping(2);
  model.on_event = [hop = model.on_event](State& state, Event event, Ctx& ctx) {
    if (state.count % 50 == 0) ctx.emit(event);
    hop(state, event, ctx);
  };
  const Config config{.lps = 6, .threads = 1};
  const Result expected = Sim(model, sequential(config)).run_until(200);
  on_ranks(3, [&](const SharedRanks& ranks) {
    Sim sim = distribute(model, config, ranks);
    sim.on_record([](Time, LpId, std::int64_t) { throw std::runtime_error("no reader"); });
    expect_error<std::runtime_error>([&] { sim.run_until(200); }, "no reader");
    sim.on_record(nullptr);
    expect_error<CheckpointError>([&] { save(sim, "/nonexistent/run.weft"); }, "/nonexistent");
    expect_same_result(sim.run_until(200), expected);
  });
}

TEST(RanksAllStop, AnInitThatOneOfThemInterrupts) {
  const Config config{.lps = 200'000, .threads = 1};
  const Result expected = Sim(hopping(1), sequential(config)).run_until(0.01);
  on_ranks(2, [&](const SharedRanks& ranks) {
    Sim* own = nullptr;
    LpId begun = 0;
    Scripted model = hopping(1);
    model.on_init = [&, init = model.on_init](State& state, Ctx& ctx) {
      if (ctx.self() == 0) own->interrupt();
      ++begun;
      init(state, ctx);
    };
    Sim sim = distribute(model, config, ranks);
    own = &sim;
    detail::Access::engine_of(sim).set_grace(0);
    EXPECT_EQ(sim.run().reason, StopReason::interrupted);
    EXPECT_TRUE(!ranks->is_first() || begun < 10) << begun;
    expect_same_result(sim.run_until(0.01), expected);
  });
}

TEST(RanksAllThrow, ThatACheckpointIsCutShort) {
  std::stringstream whole;
  save(Sim(hopping(40), {.lps = 900}), whole);
  std::stringstream cut(whole.str().substr(0, whole.str().size() - 100));
  on_ranks(3, [&](const SharedRanks& ranks) {
    expect_error<CheckpointError>([&] { detail::load_distributed(hopping(40), {.lps = 900}, cut, ranks); },
                                  "is truncated");
  });
}

}  // namespace
}  // namespace weft::test
