// A host may fork between runs.
#include <optional>

#include "../support/child.hpp"
#include "../support/outcome.hpp"

namespace weft::test {
namespace {

class Forking : public InModes {
 protected:
  void SetUp() override {
    if (!can_fork) GTEST_SKIP();
  }
};
WEFT_RUN_IN(Forking, threaded_modes());

TEST_P(Forking, AChildGoesOnAndBuildsAnewAndTheParentIsUnharmed) {
  const Config settings = config(32, 0.1);
  const Result expected = Sim(hopping(2, 0.1), sequential(settings)).run_until(20);
  std::optional<Sim> sim(std::in_place, hopping(2, 0.1), settings);
  sim->run_until(5);
  in_child([&] {
    sim->run_until(10);
    in_child([&] { expect_same_result(sim->run_until(20), expected); });
    expect_same_result(sim->run_until(20), expected);
    sim.emplace(hopping(2, 0.1), settings);
    expect_same_result(sim->run_until(20), expected);
    sim.reset();
  });
  in_child([&] { sim.reset(); });
  expect_same_result(sim->run_until(20), expected);
}

TEST(ForkedReplications, GiveWhatTheParentsDid) {
  if (!can_fork) GTEST_SKIP();
  const auto mean = [] {
    const auto measure = [](Sim& sim) { return Measurements{{"events", sim.run_until(9).committed_events}}; };
    return replicate(hopping(2), {.lps = 8, .threads = 2}, 6, measure).estimates.at("events").mean;
  };
  const double expected = mean();
  in_child([&] { EXPECT_EQ(mean(), expected); });
  EXPECT_EQ(mean(), expected);
}

}  // namespace
}  // namespace weft::test
