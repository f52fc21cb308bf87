#include <weft/cli/application.hpp>
#include <weft/graph.hpp>

#include <atomic>
#include <cstdint>
#include <fstream>
#include <memory>

#include "../support/sweeps.hpp"

namespace weft::test {
namespace {

struct WalkHazards {
  double risk = 0;  // That a step throws.
  Time stop_at = -1;
};

// Each LP takes a step in each unit of time.
struct Walk : WalkHazards {
  enum class Heading { forwards, backwards };
  struct State {
    std::int64_t place = 0;
    Tally places;
    TimeAverage over_time;
    Histogram spread;
  };
  struct Event {};

  Heading heading = Heading::forwards;
  std::string label = "unnamed";
  std::int64_t start = 0;
  std::int8_t stride = 1;
  double pause = 1;
  float weight = 0.3F;
  bool has_hidden_input = false;
  std::shared_ptr<std::atomic<int>> inits = std::make_shared<std::atomic<int>>();

  void init(State& state, Context<Walk>& ctx) const {
    state.place = start;
    ctx.send(ctx.self(), has_hidden_input ? 1.0 / ++*inits : 0, {});
  }
  void handle(State& state, const Event& /*event*/, Context<Walk>& ctx) const {
    state.place += heading == Heading::forwards ? stride : -stride;
    const auto place = static_cast<double>(state.place);
    state.places.add(place);
    state.over_time.set(ctx.now(), place);
    state.spread.add(place);
    ctx.send(ctx.self(), pause, {});
    if (ctx.random().bernoulli(risk)) throw std::runtime_error("stumbled");
    if (ctx.now() == stop_at) ctx.stop();
  }
  void reset_statistics(State& state, Time now) const {
    state.places = {};
    state.over_time.reset(now);
  }
};

class WalkApplication : public testing::Test {
 protected:
  WalkApplication() {
    application.option("heading", &Walk::heading, "", {"forwards", "backwards"})
        .option("label", &Walk::label, "")
        .option("start", &Walk::start, "")
        .option("stride", &Walk::stride, "")
        .option("pause", &Walk::pause, "")
        .option("weight", &Walk::weight, "", 0.1F, 0.7F)
        .option("risk", &Walk::risk, "", 0, 1)
        .option("stop-at", &Walk::stop_at, "")
        .option("hidden-input", &Walk::has_hidden_input, "")
        .result("place", [](const Simulation<Walk>& simulation) { return simulation.state(0).place; });
  }

  // Returns the exit status.
  int type(std::vector<const char*> words) {
    words.insert(words.begin(), "walk");
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    const int status = application.main(static_cast<int>(words.size()), words.data());
    errors = testing::internal::GetCapturedStderr();
    output = testing::internal::GetCapturedStdout();
    return status;
  }

  Application<Walk> application{"walk", "Every LP walks", Walk{}, {.lps = 4}, 10};
  TemporaryFolder folder;
  std::string output;
  std::string errors;
};

TEST_F(WalkApplication, OptionsOfEveryTypeReachTheModelAndItsConfig) {
  EXPECT_EQ(type({"run", "--json", "--heading", "backwards", "--label", "a, b", "--start", "-7", "--stride",
                  "3", "--pause", "2.5"}),
            0);
  for (const char* part : {R"("heading": "backwards",)", R"("label": "a, b",)", R"("start": -7,)",
                           R"("pause": 2.5,)", R"("weight": 0.3,)", "\"place\": -19\n"})
    EXPECT_THAT(output, HasSubstr(part));
}

TEST_F(WalkApplication, ANegativeNumberKeepsAllItsDigits) {
  EXPECT_EQ(type({"run", "--json", "--start=-9007199254740993", "--stride=0"}), 0);
  EXPECT_THAT(output, HasSubstr("\"start\": -9007199254740993,"));
  EXPECT_THAT(output, HasSubstr("\"place\": -9007199254740993\n"));
}

TEST_F(WalkApplication, ANegativeResultHasAnEstimate) {
  EXPECT_EQ(type({"run", "--stride=-1", "--replications=2"}), 0);
  EXPECT_THAT(output, testing::ContainsRegex("results.place +-10, 95%"));
}

TEST_F(WalkApplication, StatisticsAreResultsAlsoOfReplications) {
  application.result("places", [](const auto& simulation) { return simulation.state(0).places; })
      .result("level", [](const auto& simulation) { return simulation.state(0).over_time; })
      .result("spread", [](const auto& simulation) -> const Histogram& { return simulation.state(0).spread; })
      .result("nothing", [](const auto& /*simulation*/) { return Tally(); });
  EXPECT_EQ(type({"run"}), 0);
  for (const char* part :
       {"count 10, mean 5.5, variance 9.16667, min 1, max 10\n", "mean 5.5, max 10\n",
        "count 10, min 1, median 5, p95 10, p99 10, max 10\n", "count 0, mean -, variance -"})
    EXPECT_THAT(output, HasSubstr(part));
  EXPECT_EQ(type({"run", "--replications=2"}), 0);
  for (const char* part : {"places.mean +5.5, 95%", "level.max +10, 95%", "spread.median +5, 95%"})
    EXPECT_THAT(output, testing::ContainsRegex(part));
}

TEST_F(WalkApplication, ItsOwnOptionTakesThePlaceOfANewerOneOfTheEngine) {
  application.option("resolution", &Walk::pause, "").option("trace", &Walk::label, "");
  EXPECT_EQ(type({"run", "--json", "--resolution", "2.5", "--trace", "-"}), 0);
  for (const char* part : {R"("resolution": 2.5,)", R"("label": "-",)", "\"place\": 4\n"})
    EXPECT_THAT(output, HasSubstr(part));
  EXPECT_EQ(application.study({.options = {{"resolution", "1,2"}, {"trace", "x"}}, .repeat = 1}).size(), 4U);
  EXPECT_THROW(application.option("trace", &Walk::label, ""), ConfigError);
}

TEST_F(WalkApplication, AnOptionTakesItsBounds) {
  for (const char* option : {"--weight=0.1", "--weight=0.7", "--stride=-128", "--stride=127"})
    EXPECT_EQ(type({"run", option}), 0) << errors;
}

TEST_F(WalkApplication, ARefusalSaysWhatTheOptionAllows) {
  for (const auto& [option, allowed] : {std::pair{"--heading=backward", "did you mean backwards?"},
                                        {"--stride=-129", "a whole number from -128 to 127"},
                                        {"--start=1.5", "a whole number"},
                                        {"--pause=inf", "a finite number, not"},
                                        {"--weight=0.71", "a number from 0.1 to 0.7"}}) {
    EXPECT_EQ(type({"run", option}), 2);
    EXPECT_THAT(errors, HasSubstr(allowed));
  }
}

TEST_F(WalkApplication, HelpShowsTheModelsDefaults) {
  EXPECT_EQ(type({"run", "--help"}), 0);
  for (const char* part : {"(forwards or backwards; default forwards)", "default unnamed)", "default 0.3)"})
    EXPECT_THAT(output, HasSubstr(part));
}

TEST_F(WalkApplication, AnOptionsNameMustBeFreeAndTypable) {
  for (const char* name : {"label", "threads", "latency", "out", "two words", ""})
    EXPECT_THROW(application.option(name, &Walk::pause, ""), ConfigError) << name;
}

TEST_F(WalkApplication, AStudyFromCodeGivesARowForEachSettingAndEachBase) {
  using Options = std::map<std::string, std::string>;
  const std::vector<StudyRow> rows =
      application.study({.options = {{"pause", "1,2"}, {"threads", "2"}}, .repeat = 1});
  ASSERT_EQ(rows.size(), 4U);
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const StudyRow& row = rows[index];
    const StudyRow& base = rows[index - (index % 2)];
    EXPECT_EQ(row.options, (Options{{"pause", index < 2 ? "1" : "2"}}));
    EXPECT_EQ(row.is_base, &row == &base);
    EXPECT_EQ(row.threads, row.is_base ? 1U : 2U);
    EXPECT_EQ(row.result.committed_events, index < 2 ? 40U : 20U);
    EXPECT_DOUBLE_EQ(row.speedup, row.event_rate / base.event_rate);
  }
}

TEST_F(WalkApplication, APredictionFromCodeWritesItsFilesAndResumesFromThem) {
  const Study study{
      .options = {{"start", "-20"}, {"threads", "2,4"}, {"event-cost", "1ms"}, {"latency", "1us"}},
      .predict = true,
      .out = folder / "."};
  EXPECT_GT(application.study(study).back().speedup, 2);
  EXPECT_THAT(folder.names(), ElementsAre("figures", "journal.jsonl", "points.csv", "report.html",
                                          "results.csv", "results.json", "workers.csv"));
  const std::string results = folder.read("results.json");
  EXPECT_THAT(results, HasSubstr("\"place\": -10\n"));
  application.study(study);
  EXPECT_EQ(folder.read("results.json"), results);
}

TEST_F(WalkApplication, AStudyFromCodeRefusesBadOptions) {
  EXPECT_THAT([&] { application.study({.options = {{"paus", "1"}}}); },
              ThrowsMessage<ConfigError>(HasSubstr("did you mean --pause?")));
  EXPECT_THAT([&] { application.study({.repeat = 0}); }, ThrowsMessage<ConfigError>(HasSubstr("--repeat")));
}

TEST_F(WalkApplication, AHiddenInputFailsAStudyLoudly) {
  const std::string out = folder / ".";
  EXPECT_EQ(type({"study", "--hidden-input", "--threads=1", "--out", out.c_str()}), 1);
  EXPECT_THAT(errors,
              testing::ContainsRegex("^walk: CHECKSUMS DISAGREE.*--threads 1.*--sync sequential.*--check"));
  EXPECT_EQ(output, "");
  EXPECT_THAT(folder.names(), ElementsAre("journal.jsonl"));
  EXPECT_THAT([&] { application.study({.options = {{"hidden-input", "true"}}}); },
              ThrowsMessage<std::runtime_error>(HasSubstr("CHECKSUMS DISAGREE")));
}

TEST_F(WalkApplication, TheWarmUpResetsTheStatisticsOnceEvenIfTheRunIsResumed) {
  application.result("places", [](const auto& simulation) { return simulation.state(3).places; })
      .result("level", [](const auto& simulation) { return simulation.state(3).over_time; });
  const auto measured_after_the_warmup =
      testing::AllOf(HasSubstr("count 6, mean 7.5,"), HasSubstr("mean 7.5, max"));
  EXPECT_EQ(type({"run", "--warmup=4", "--threads=2"}), 0);
  EXPECT_THAT(output, measured_after_the_warmup);
  const std::string checkpoint = folder / "walk.weft";
  EXPECT_EQ(type({"run", "--warmup=4", "--end=4.5", "--checkpoint", checkpoint.c_str()}), 0);
  EXPECT_EQ(type({"run", "--warmup=4", "--resume", checkpoint.c_str()}), 0);
  EXPECT_THAT(output, measured_after_the_warmup);
  EXPECT_EQ(type({"run", "--warmup=10"}), 2);
  EXPECT_THAT(errors, HasSubstr("leaves nothing to measure"));

  const ExperimentRow row = application.experiment({{{"warmup", "4"}, {"sample-every", "2"}}}).settings.at(0);
  std::vector<double> counts;
  counts.reserve(row.times.size());
  for (const Estimate& estimate : row.series.at("places.count")) counts.push_back(estimate.mean);
  EXPECT_THAT(counts, ElementsAre(2, 4, 2, 4, 6));
  EXPECT_THAT(application.experiment({{{"warmup", "4"}, {"stop-at", "2"}}}).settings.at(0).failures.at(0).error,
              HasSubstr("before the warm-up ended"));
}

TEST_F(WalkApplication, AnExperimentFromACheckpointMayChangeTheOptions) {
  application.result("places", [](const auto& simulation) { return simulation.state(0).places; });
  const std::string checkpoint = folder / "walk.weft";
  EXPECT_EQ(type({"run", "--end=4", "--lps=2", "--pause=2", "--checkpoint", checkpoint.c_str()}), 0);
  const ExperimentResults results = application.experiment(
      {{{"from", checkpoint}, {"stride", "1,10"}, {"warmup", "4"}, {"sample-every", "4"}}});
  const ExperimentRow& row = results.settings.at(1);
  EXPECT_EQ(row.estimates.at("place").mean, 32);
  EXPECT_EQ(row.estimates.at("places.count").mean, 3);
  EXPECT_EQ(row.differences.at("place").mean, 27);
  EXPECT_THAT(row.times, ElementsAre(8, 10));
}

TEST_F(WalkApplication, PrepareSetsTheModelUpOnceForEachSetting) {
  const std::string file = folder / "roads.csv";
  std::ofstream(file) << "from,to\nAda,Bo\nBo,Cy\n";
  std::atomic<int> calls = 0;
  application
      .prepare([&](Walk& walk, Config& config) {
        ++calls;
        const weft::Graph graph = weft::read_graph(walk.label, {.directed = true});
        config.lps = graph.node_count();
        walk.start += static_cast<std::int64_t>(graph.neighbours(*graph.find("Bo")).size());
      })
      .prepare([](Walk& walk, Config& /*config*/) { walk.start *= 100; });
  EXPECT_EQ(type({"run", "--json", "--replications=3", "--label", file.c_str()}), 0);
  for (const char* part : {R"("lps": 3,)", R"("start": 0,)", "\"place\": 110\n"})
    EXPECT_THAT(output, HasSubstr(part));
  EXPECT_EQ(calls, 1);

  const ExperimentResults results = application.experiment({{{"label", file}, {"start", "0,1"}}});
  EXPECT_EQ(calls, 3);
  EXPECT_EQ(results.settings.at(1).options.at("start"), "1");
  EXPECT_EQ(results.settings.at(1).runs.at(9).measurements,
            (Measurements{{"place", 210}, {"committed_events", 30}}));
  EXPECT_EQ(application.study({.options = {{"label", file}, {"threads", "2"}}, .repeat = 1})
                .back()
                .result.committed_events,
            30U);

  EXPECT_EQ(type({"run", "--label=/no/such.csv"}), 2);
  EXPECT_THAT(errors, HasSubstr("/no/such.csv"));
}

TEST_F(WalkApplication, AnExperimentReportsFailedRunsAndKeepsTheOthers) {
  application.result("time", [](const auto& /*simulation*/) { return "a, b"; })
      .result("is_far", [](const auto& simulation) { return simulation.state(0).place > 5; });
  const std::string out = folder / "out";
  EXPECT_EQ(type({"experiment", "--risk=0,0.01", "--out", out.c_str()}), 1);
  const ExperimentRow risky = application.experiment({{{"risk", "0,0.01"}}, out}).settings.at(1);
  ASSERT_FALSE(risky.failures.empty() || risky.runs.empty());
  const std::string seed = std::to_string(risky.failures.front().seed);
  EXPECT_THAT(errors,
              testing::ContainsRegex("risk=0.01, replication [0-9] .seed " + seed + ".: LP .*stumbled"));
  EXPECT_EQ(type({"run", "--risk=0.01", "--seed", seed.c_str()}), 1);

  const std::string csv = folder.read("out/runs.csv");
  EXPECT_THAT(csv,
              testing::StartsWith("risk,replication,seed,place,results.time,is_far,committed_events\n0,0,"));
  EXPECT_THAT(csv, testing::EndsWith(",10,\"a, b\",1,40\n"));
  EXPECT_EQ(std::ranges::count(csv, '\n'), 21 - std::ssize(risky.failures));
  EXPECT_FALSE(risky.estimates.contains("time"));
}

}  // namespace
}  // namespace weft::test
