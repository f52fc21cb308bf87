// Models whose handlers must be called only for events that happen, and once.
#include <atomic>
#include <memory>
#include <mutex>

#include "../support/erratic_policy.hpp"
#include "../support/outcome.hpp"

namespace weft::test {
namespace {

class Once : public InModes {};
WEFT_RUN_IN(Once, every_algorithm());

struct Calls {
  std::atomic<std::uint64_t> init = 0;
  std::atomic<std::uint64_t> handle = 0;
};

struct Legacy {
  struct State {
    std::unique_ptr<std::uint64_t> digest;
    std::mutex cannot_move;
  };
  using Event = int;

  Calls* calls;
  Time least;

  void init(State& state, Context<Legacy>& ctx) const {
    ++calls->init;
    state.digest = std::make_unique<std::uint64_t>();
    for (int token = 0; token < 4; ++token) ctx.send(ctx.self(), 1, token);
  }
  void handle(State& state, Event event, Context<Legacy>& ctx) const {
    ++calls->handle;
    *state.digest = *state.digest * 31 + ctx.sender() + static_cast<unsigned>(event);
    ctx.send(ctx.random().below(ctx.lp_count()), least + ctx.random().below(3), event);
    if (ctx.now() >= 30 && ctx.self() == 5) ctx.stop();
  }
};

// It claims to be copyable, and is not.
struct Hoarder {
  using State = std::vector<std::unique_ptr<int>>;
  using Event = int;
  static constexpr bool speculate = false;

  static void init(State& /*state*/, Context<Hoarder>& ctx) { ctx.send(0, 1, 7); }
  static void handle(State& state, Event event, Context<Hoarder>& /*ctx*/) {
    state.push_back(std::make_unique<int>(event));
  }
};

Result expect_one_call_each(const Config& config,
                            const std::function<void(Simulation<Legacy>&)>& prepare = {}) {
  Calls calls;
  Calls unused;
  Simulation sim(Legacy{&calls, config.lookahead}, config);
  Simulation reference(Legacy{&unused, config.lookahead}, sequential(config));
  if (prepare) prepare(sim);
  Result result;
  for (const Time end : {7.0, 100.0, 100.0}) {
    result = sim.run_until(end);
    expect_same_result(result, reference.run_until(end));
    EXPECT_EQ(calls.handle, result.committed_events);
  }
  EXPECT_EQ(result.reason, StopReason::stopped);
  EXPECT_EQ(calls.init, config.lps);
  for (LpId lp = 0; lp < config.lps; ++lp) EXPECT_EQ(*sim.state(lp).digest, *reference.state(lp).digest);
  return result;
}

TEST_P(Once, WithALookaheadEveryWorkerHasEvents) {
  const Result result = expect_one_call_each(config(40, 0.5));
  if (GetParam().config.threads == 0) return;
  for (const WorkerResult& worker : result.workers) EXPECT_GT(worker.committed_events, 0U);
}

TEST_P(Once, WithoutOneTheEventsComeOneAtATime) {
  const Config settings = config(40);
  if (settings.sync == Sync::null_message || settings.sync == Sync::window) {
    EXPECT_THROW(validate(settings), ConfigError);
    return;
  }
  const Result result = expect_one_call_each(settings);
  EXPECT_EQ(result.workers.front().committed_events, result.committed_events);
  if (settings.sync == Sync::sequential || settings.virtual_machine || result.workers.size() == 1) return;
  EXPECT_THAT(result.tuning.back().reason, testing::HasSubstr("no lookahead"));
}

TEST(WithoutSpeculation, TheModeMayChangeAndLinksMayHaveNoLookahead) {
  for_seeds(40, [](std::uint64_t seed) {
    Config config = erratic(on_threads(4), seed);
    config.lps = 12;
    config.seed = seed;
    for (LpId pair = 0; pair < 12 * 12; ++pair) config.links.push_back({pair / 12, pair % 12, 0});
    config.links.push_back({0, 0, 1});
    expect_one_call_each(config, [&](Simulation<Legacy>& sim) { use_erratic_policy(sim, seed); });
  });
}

TEST(WithoutSpeculation, NoCodeThatCopiesAStateIsCompiledAndCheckModeIsRefused) {
  Simulation sim(Hoarder{}, {.lps = 3, .threads = 2, .lookahead = 1});
  sim.run();
  EXPECT_EQ(sim.state(0).size(), 3U);
  EXPECT_THAT([] { Simulation(Hoarder{}, {.lps = 1, .check = true}); },
              testing::ThrowsMessage<ConfigError>(testing::HasSubstr("calls each handler twice")));
}

}  // namespace
}  // namespace weft::test
