// A send, a setting or an argument that is wrong gets an error that says what to change.
#include <cmath>

#include "../support/outcome.hpp"

namespace weft::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

class BadSend : public InModes {};
WEFT_RUN_IN(BadSend, all_modes());

TEST_P(BadSend, IsAModelErrorThatNamesTheLpTheTimeAndTheValue) {
  struct Case {
    LpId to;
    Time delay;
    int priority;
    const char* named;
  };
  for (const Case bad : {Case{0, -0.25, 0, "-0.25"}, Case{5, -1, 0, "-1"}, Case{0, std::nan(""), 0, "nan"},
                         Case{0, HUGE_VAL, 0, "inf"}, Case{8, 1, 0, "LP 8"}, Case{0, 1, 128, "128"},
                         Case{0, 1, -129, "-129"}, Case{0, 0.125, 0, "lookahead of 0.5"}}) {
    Sim sim({[](State&, Ctx& ctx) { ctx.send(ctx.self(), 2.5, 0); },
             [=](State&, Event, Ctx& ctx) {
               if (ctx.self() >= 5) ctx.send(bad.to, bad.delay, 0, bad.priority);
             }},
            config(8, 0.5));
    const ModelError error = error_of(sim);
    EXPECT_EQ(error.lp(), 5U);
    EXPECT_EQ(error.time(), 2.5);
    EXPECT_THAT(error.what(), AllOf(HasSubstr("LP 5"), HasSubstr("2.5"), HasSubstr(bad.named)));
  }
}

TEST_P(BadSend, InInitNamesTheLowestLp) {
  Sim sim({[](State&, Ctx& ctx) { ctx.send(ctx.self(), ctx.self() >= 3 ? -1 : 1, 0); }, {}}, config(16, 1));
  EXPECT_THAT(error_of(sim).what(), HasSubstr("LP 3, in init"));
  EXPECT_EQ(sim.state(0).count, 0);
}

TEST(BadConfig, IsRefusedByName) {
  const auto expect_refusal = [](const char* named, auto change) {
    Config config;
    config.lps = 4;
    change(config);
    EXPECT_THAT([&] { Sim({}, config); }, ThrowsMessage<ConfigError>(HasSubstr(named)));
  };
  expect_refusal("lps", [](Config& config) { config.lps = 0; });
  expect_refusal("threads", [](Config& config) { config.threads = 100'000; });
  expect_refusal("lookahead", [](Config& config) { config.lookahead = -1; });
  expect_refusal("lookahead", [](Config& config) { config.lookahead = std::nan(""); });
  expect_refusal("fanout", [](Config& config) { config.fanout = 0; });
  expect_refusal("gvt_period_ms", [](Config& config) { config.gvt_period_ms = -1; });
  expect_refusal("set lookahead", [](Config& config) { config.sync = Sync::null_message; });
  expect_refusal("set lookahead", [](Config& config) { config.sync = Sync::window; });
  expect_refusal("place put LP 0",
                 [](Config& config) { config.place = [](LpId, unsigned workers) { return workers; }; });
}

TEST(BadArgument, IsRefusedAndLosesNothing) {
  Config config = on_threads(2);
  config.lps = 4;
  Sim sim(hopping(2), config);
  sim.run_until(5);
  EXPECT_THROW(sim.run_until(std::nan("")), ConfigError);
  EXPECT_THROW(std::ignore = sim.state(4), ConfigError);
  EXPECT_THROW(sim.inject(4, 6, 0), ConfigError);
  EXPECT_THROW(sim.inject(0, 4.5, 0), ConfigError);
  EXPECT_THROW(sim.inject(0, HUGE_VAL, 0), ConfigError);
  expect_same_result(sim.run_until(10), Sim(hopping(2), config).run_until(10));
}

}  // namespace
}  // namespace weft::test
