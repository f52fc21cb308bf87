// `--trace`, `--resolution`, and the warning of a standstill.
#include <algorithm>

#include "../../catalog/event_text.hpp"
#include "../../catalog/standstill_alarm.hpp"
#include "../support/commands.hpp"
#include "../support/temporary_folder.hpp"

namespace weft::test {
namespace {

TEST(ATrace, HasARowForEachEventWithTheSequentialBytes) {
  const TemporaryFolder folder;
  const std::string model = "--lps 32 --end 6 --remote 0.5 --trace " + folder / "trace.csv";
  const Json json = phold_json(model + " --sync sequential");
  const std::string expected = folder.read("trace.csv");
  EXPECT_EQ(std::ranges::count(expected, '\n') - 1, json.at("committed_events"));
  phold_json(model + " --threads 3 --records " + folder / "records.csv");
  EXPECT_TRUE(folder.read("trace.csv") == expected);
}

TEST(ATrace, SaysWhatEachEventIs) {
  const TemporaryFile network("[[station]]\nname = 'desk'\njobs = 1\nservice = 0.1\ndistribution = 'fixed'\n");
  const Finished finished = weft("run queueing --end 1 --trace - " + network.path());
  EXPECT_EQ(finished.output, "time,lp,sender,event\n0,0,0,arrival of job 0\n0.1,0,0,departure of job 0\n");
  expect_all(finished.errors, {"committed events"});
}

TEST(ATrace, ShowsTheMembersOfAPlainEvent) {
  struct Place {
    int row;
    unsigned column : 4;
  };
  struct Delivery {
    double weight;
    Place to;
    std::string label;
    std::vector<int> stops;
    std::optional<bool> is_paid;
    char codes[2];
  };
  struct [[gnu::packed]] Packed {
    char kind;
    int size;
  };
  EXPECT_EQ(detail::event_text(Delivery{0.5, {-1, 2}, "urgent", std::vector(9, 1), {}, {3, 4}}),
            "Delivery{0.5, Place{-1, 2}, urgent, [1, 1, 1, 1, 1, 1, 1, 1, ...], none, [3, 4]}");
  EXPECT_EQ(detail::event_text(std::variant<int, Place>(Place{5, 6})), "Place{5, 6}");
  EXPECT_EQ(detail::event_text(Packed{}), "Packed");
}

TEST(ATrace, IsKeptUpToAModelError) {
  const TemporaryFolder folder;
  const Finished finished =
      Process(COUNTDOWN_PROGRAM, "run --from 3 --explode --trace " + folder / "trace.csv").finish();
  expect_all(finished.errors, {"boom"});
  EXPECT_EQ(folder.read("trace.csv"), "time,lp,sender,event\n1,0,0,Event\n2,0,0,Event\n");
}

TEST(ATrace, NeedsAPlaceOfItsOwnAndASingleRun) {
  const TemporaryFolder folder;
  const std::string trace = " --trace " + folder / "out.csv";
  expect_failure(weft("run phold --trace - --json"), 2, {"--trace - and --json", "standard output"});
  expect_failure(weft("run phold --trace - --records -"), 2, {"standard output"});
  expect_failure(weft("run phold --records " + folder / "./out.csv" + trace), 2, {"one file"});
  expect_failure(weft("run phold --replications 2" + trace), 2, {"--trace", "--replications"});
  expect_failure(weft("study phold" + trace), 2, {"--trace", "use run"});
  expect_failure(weft("run phold --records " + folder / "out.csv" + " --trace " + folder / "no/such"), 2,
                 {"cannot write"});
  EXPECT_THAT(folder.names(), testing::IsEmpty());
}

TEST(AResolution, ReachesTheModelAndTheReport) {
  const Finished finished = weft(
      "run phold --lps 1 --events-per-lp 1 --delay fixed --mean 0.1 --end 0.4 --resolution 0.1 --records -");
  EXPECT_EQ(finished.output, "time,lp,sender\n0.1,0,0\n0.2,0,0\n0.3,0,0\n");
  EXPECT_EQ(phold_json("--end 1 --resolution 0.25 --payload 64").at("config").at("resolution"), 0.25);
  expect_failure(weft("run phold --end 1e9 --resolution 1e-9"), 2, {"too large to be exact"});
}

TEST(AStandstill, ShowsTheNamesOfItsLps) {
  const Progress progress{.standstill = Standstill{1, 50, 3, {2, 4}, {"", "gate E"}}};
  EXPECT_THAT(detail::StandstillAlarm().warning_for(progress).value_or(""), HasSubstr("LPs 2, 4 (gate E)."));
}

TEST(AStandstill, IsWarnedOfByRunsReplicationsAndStudies) {
  const TemporaryFolder folder;
  const std::string loop = " phold --lps 2 --events-per-lp 1 --remote 0 --mean 1e-6 --resolution 1 --end 5";
  Process run(WEFT_PROGRAM, "run" + loop);
  Process replications(WEFT_PROGRAM, "run" + loop + " --replications 2 --threads 1");
  Process study(WEFT_PROGRAM, "study" + loop + " --out " + folder / "out");
  for (Process* process : {&run, &replications, &study}) {
    EXPECT_TRUE(process->await_error_text("Look for a loop"));
    process->interrupt();
    const Finished finished = process->finish();
    EXPECT_EQ(finished.status, 130);
    expect_all(finished.errors, {"warning: the run has been stuck at time 0 for", "most recently at LP"});
  }
}

}  // namespace
}  // namespace weft::test
