#include <weft/cli/application.hpp>

#include <atomic>
#include <cstdint>
#include <memory>

#include "../support/sweeps.hpp"

namespace weft::test {
namespace {

// Each LP takes a step in each unit of time.
struct Walk {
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

}  // namespace
}  // namespace weft::test
