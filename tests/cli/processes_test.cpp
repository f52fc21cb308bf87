// An `Application` whose model is made of processes.
#include <weft/cli/application.hpp>
#include <weft/process.hpp>

#include "../support/commands.hpp"
#include "../support/temporary_folder.hpp"

namespace weft::test {
namespace {

// The first loaf is in the oven until `busy_until`. After that, the oven is in use half of the time.
struct Bakery {
  struct State {
    Resource oven;
    Store<int> shelf{100};
  };

  double busy_until = 1;

  weft::Process start(State& bakery, Environment<Bakery>& env) const {
    for (Time duration = busy_until;; duration = 0.5) {
      const auto oven = co_await env.acquire(bakery.oven);
      co_await env.hold(duration);
      oven.release();
      co_await env.put(bakery.shelf, 1);
      co_await env.hold(0.5);
    }
  }
};

class BakeryApplication : public testing::Test {
 protected:
  BakeryApplication() {
    application.option("busy-until", &Bakery::busy_until, "")
        .result("oven", [](const auto& simulation) { return simulation.state(0).oven.statistics(); })
        .result("shelf", [](const auto& simulation) -> auto& { return simulation.state(0).shelf; });
  }

  Finished type(std::vector<const char*> words) {
    words.insert(words.begin(), "bakery");
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    Finished finished;
    finished.status = application.main(static_cast<int>(words.size()), words.data());
    finished.errors = testing::internal::GetCapturedStderr();
    finished.output = testing::internal::GetCapturedStdout();
    return finished;
  }

  Application<Processes<Bakery>> application{"bakery", "It bakes", Bakery{}, {.lps = 1}, 20};
};

TEST_F(BakeryApplication, ReportsTheStatisticsOfFacilitiesSinceTheWarmUp) {
  const Json whole = Json::parse(type({"run", "--json", "--busy-until=10.5"}).output).at("results");
  EXPECT_DOUBLE_EQ(whole.at("oven").at("utilization"), 0.75);
  EXPECT_EQ(whole.at("oven").at("queue").at("wait").at("count"), 10);
  EXPECT_EQ(whole.at("shelf").at("content").at("max"), 10);

  const Json late =
      Json::parse(type({"run", "--json", "--busy-until=10.5", "--warmup=12"}).output).at("results");
  EXPECT_DOUBLE_EQ(late.at("oven").at("utilization"), 0.5);
  EXPECT_EQ(late.at("shelf").at("puts").at("wait").at("count"), 8);
}

TEST_F(BakeryApplication, AnExperimentComparesItsSettings) {
  const TemporaryFolder folder;
  const std::string out = folder / "ovens";
  const Finished finished =
      type({"experiment", "--json", "--busy-until=0.5,10.5", "--replications=2", "--out", out.c_str()});
  const Json settings = Json::parse(finished.output).at("settings");
  EXPECT_DOUBLE_EQ(settings.at(0).at("estimates").at("oven.utilization").at("mean"), 0.5);
  EXPECT_DOUBLE_EQ(settings.at(1).at("differences").at("oven.utilization").at("mean"), 0.25);
}

TEST_F(BakeryApplication, RefusesCheckpointsAndSaysWhy) {
  const TemporaryFolder folder;
  const std::string file = folder / "bakery.weft";
  expect_failure(type({"run", "--checkpoint", file.c_str()}), 2, {"no checkpoints", "coroutines"});
}

}  // namespace
}  // namespace weft::test
