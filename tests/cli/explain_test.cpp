// `weft explain`, the sources of rollbacks under `--profile`, and `--timeline`.
#include <map>

#include "../support/commands.hpp"
#include "../support/temporary_folder.hpp"

namespace weft::test {
namespace {

TEST(TheExplainCommand, CountsTheEventsOfARunAndWritesItsFiles) {
  const TemporaryFolder folder;
  const std::string model = "--lps 8 --events-per-lp 1 --remote 0 --delay fixed --end 50.5";
  const Finished finished = weft("explain phold --json --threads 3 " + model + " --out " + folder / "why");
  ASSERT_EQ(finished.status, 0) << finished.errors;
  EXPECT_EQ(finished.output, folder.read("why/explanation.json"));
  const Json json = Json::parse(finished.output);
  EXPECT_EQ(json.at("events"), phold_json(model).at("committed_events"));
  EXPECT_EQ(json.at("critical_path_events"), json.at("events").get<int>() / 8);
  EXPECT_EQ(json.at("hottest").at(0).at("events"), json.at("critical_path_events"));
  EXPECT_GE(json.at("parallelism"), 1);
  EXPECT_EQ(json.at("lookahead"), nullptr);
  EXPECT_EQ(json.at("scaling").at(1).at("threads"), 3);
  expect_all(json.at("verdict"), {"On 3 threads"});
  expect_all(folder.read("why/explanation.html"), {"Verdict", "Parallelism over time", "<svg"});
}

TEST(TheExplainCommand, WorksForAnApplicationAndShowsItsNames) {
  const Finished finished = Process(PARCELS_PROGRAM, "explain --lps 20 --end 20").finish();
  EXPECT_EQ(finished.status, 0) << finished.errors;
  expect_all(finished.output, {"parcels: 20 LPs", "LP 0 (head office)", "0.5 was the least delay", "ceiling"});
}

TEST(TheExplainCommand, RefusesWhatItCannotDoAndPassesOnAModelsError) {
  const TemporaryFile file("");
  expect_failure(weft("explain phold --replications 2"), 2, {"--replications", "one run"});
  expect_failure(weft("explain phold --records -"), 2, {"--records", "use run"});
  expect_failure(weft("explain phold --trace -"), 2, {"--trace", "use run"});
  expect_failure(weft("explain phold --out " + file.path()), 2, {"--out"});
  expect_failure(Process(COUNTDOWN_PROGRAM, "explain --explode").finish(), 1, {"boom"});
}

TEST(TheExplainCommand, ExplainsThePartBeforeAnInterrupt) {
  Process process(WEFT_PROGRAM, "explain phold --lps 64 --end 1e9 --json", {.terminal = true});
  const Json json = interrupt_under_way(process);
  EXPECT_GT(json.at("critical_path_events"), 0);
}

TEST(AProfile, SaysWhereTheRollbacksCameFrom) {
  const std::string model = "--lps 8 --remote 1 --end 50 --threads 2 --throttle none";
  EXPECT_FALSE(phold_json(model).contains("rollback_sources"));
  const Json json = phold_json(model + " --profile");
  const Json& sources = json.at("rollback_sources");
  int rollbacks = 0;
  for (const char* kind : {"primary", "secondary", "forced"})
    rollbacks += sources.at(kind).at("rollbacks").get<int>();
  EXPECT_EQ(rollbacks, json.at("rollbacks"));
  EXPECT_EQ(sources.at("pairs").empty(), rollbacks == sources.at("forced").at("rollbacks"));
}

// Perfetto drops an event that lacks any of this.
void expect_importable(const Json& event) {
  SCOPED_TRACE(event.dump());
  for (const char* key : {"pid", "tid", "ts"}) EXPECT_TRUE(event.at(key).is_number_unsigned());
  const std::string phase = event.at("ph");
  if (phase == "X") {
    EXPECT_GT(event.at("dur"), 0);
  } else if (phase == "C") {
    for (const Json& value : event.at("args")) EXPECT_TRUE(value.is_number());
  } else if (phase == "i") {
    EXPECT_EQ(event.at("s"), "p");
  } else {
    EXPECT_EQ(phase, "M");
    EXPECT_TRUE(event.at("args").at("name").is_string());
  }
}

TEST(ATimeline, CanBeImportedHasNoOverlappingSlicesAndLeavesTheResultAsItIs) {
  const TemporaryFolder folder;
  const std::string model = "--lps 256 --end 20 --threads 2 --placement block";
  EXPECT_EQ(phold_json(model + " --timeline " + folder / "timeline.json").at("checksum"),
            phold_json(model).at("checksum"));
  std::map<int, std::int64_t> reached;  // For each thread.
  Words names;
  const Json timeline = Json::parse(folder.read("timeline.json"));
  for (const Json& event : timeline.at("traceEvents")) {
    expect_importable(event);
    names.insert(event.at("name").get<std::string>());
    if (event.at("ph") != "X") continue;
    std::int64_t& end = reached[event.at("tid")];
    EXPECT_GE(event.at("ts"), end);
    end = event.at("ts").get<std::int64_t>() + event.at("dur").get<std::int64_t>();
  }
  EXPECT_EQ(reached.size(), 2U);
  EXPECT_THAT(names, testing::IsSupersetOf({"events", "GVT", "worker 0", "workers", "2 workers, speculating"}));
}

TEST(ATimeline, NeedsAFileOfItsOwnAndASingleRun) {
  const TemporaryFolder folder;
  const std::string timeline = " --timeline " + folder / "out";
  expect_failure(weft("run phold --timeline -"), 2, {"--timeline", "a file of its own"});
  expect_failure(weft("run phold --replications 2" + timeline), 2, {"--timeline", "--replications"});
  expect_failure(weft("run phold --checkpoint " + folder / "out" + timeline), 2, {"--checkpoint", "one file"});
  expect_failure(weft("run phold --timeline " + folder / "no/such"), 2, {"cannot write"});
  EXPECT_THAT(folder.names(), testing::IsEmpty());
}

}  // namespace
}  // namespace weft::test
