#include <algorithm>

#include "../support/commands.hpp"
#include "../support/temporary_folder.hpp"

namespace weft::test {
namespace {

class Records : public testing::Test {
 protected:
  [[nodiscard]] std::size_t rows() const { return std::ranges::count(folder.read("out.csv"), '\n') - 1; }

  TemporaryFolder folder;
  std::string to_file = " --records " + folder / "out.csv";
};

TEST_F(Records, HaveTheSequentialBytesWithEveryGvtAlgorithmAndInbox) {
  const std::string model = "--lps 32 --end 12 --remote 0.5 ";
  const Json plain = phold_json(model + "--sync sequential");
  EXPECT_EQ(phold_json(model + "--sync sequential" + to_file).at("checksum"), plain.at("checksum"));
  EXPECT_EQ(rows(), plain.at("committed_events"));
  const std::string expected = folder.read("out.csv");
  for (const char* mode : {"--threads 2 --gvt lb-ebt", "--threads 3 --gvt fa", "--threads 3 --gvt wait-free",
                           "--threads 2 --gvt uml", "--threads 2 --gvt prn", "--threads 3 --inbox tbb"}) {
    std::filesystem::remove(folder / "out.csv");
    EXPECT_EQ(phold_json((model + mode).append(to_file)).at("checksum"), plain.at("checksum")) << mode;
    EXPECT_TRUE(folder.read("out.csv") == expected) << mode;
  }
}

TEST_F(Records, OnStandardOutputSendTheSummaryToStandardError) {
  const TemporaryFile graph("0 1\n");
  for (const char* name : {"-", "/dev/stdout"}) {
    const Finished finished =
        weft("run phold --events-per-lp 1 --delay fixed --mean 0.5 --remote 1 --end 1.25 --graph " +
             graph.path() + " --records " + name);
    EXPECT_EQ(finished.status, 0);
    EXPECT_EQ(finished.output, "time,lp,sender\n0.5,0,0\n0.5,1,1\n1,1,0\n1,0,1\n");
    expect_all(finished.errors, {"committed events"});
  }
}

TEST_F(Records, NeedLittleMemoryHoweverManyThereAre) {
  const Json json = phold_json("--lps 16 --end 1200 --threads 2 --memory 8M --records /dev/null");
  EXPECT_GT(json.at("committed_events"), 300'000);
  EXPECT_LE(json.at("peak_memory_bytes"), 8 << 20);
}

TEST_F(Records, ThatCannotBeHadAreRefusedBeforeTheRun) {
  const std::string endless = "run phold --end 1e12 ";
  expect_failure(weft(endless + "--records " + folder / "no/out.csv"), 2, {"no/out.csv", "No such file"});
  expect_failure(weft(endless + "--records - --json"), 2, {"--records", "--json"});
  expect_failure(weft(endless + "--records /dev/stdout --json"), 2, {"--records", "--json"});
  expect_failure(weft(endless + "--replications 2" + to_file), 2, {"--records", "--replications"});
  EXPECT_THAT(folder.names(), testing::IsEmpty());
}

TEST_F(Records, DoNotReplaceAnInput) {
  std::ofstream(folder / "out.csv") << "0 1\n";
  const std::string run = "run phold --graph " + folder / "out.csv";
  expect_failure(weft(run + to_file), 2, {"--records would replace the input"});
  expect_failure(weft(run + " --trace " + folder / "./out.csv"), 2, {"--trace would replace the input"});
  EXPECT_EQ(folder.read("out.csv"), "0 1\n");
}

TEST_F(Records, AFullDiskOrAClosedPipeEndsAnEndlessRun) {
  for (const std::string mode : {"--sync sequential", "--threads 2"}) {
    const std::string endless = "run phold --lps 16 --end 1e12 " + mode;
    expect_failure(weft(endless + " --records /dev/full"), 1, {"/dev/full", "No space left"});
    expect_failure(weft(endless + " --records -", {.output = Surroundings::Output::closed_pipe}), 1,
                   {"standard output", "Broken pipe"});
  }
}

TEST_F(Records, AFailedWriteLeavesTheOldFile) {
  std::ofstream(folder / "out.csv") << "old";
  expect_failure(weft("run phold --lps 16 --end 1e12" + to_file, {.file_size_limit = 1 << 20}), 1,
                 {"out.csv", "too large"});
  EXPECT_EQ(folder.read("out.csv"), "old");
  EXPECT_THAT(folder.names(), testing::ElementsAre("out.csv"));
}

TEST_F(Records, AfterAModelErrorAreThoseOfTheEarlierEvents) {
  expect_failure(Process(COUNTDOWN_PROGRAM, "run countdown --from 3 --explode" + to_file).finish(), 1,
                 {"boom"});
  EXPECT_EQ(folder.read("out.csv"), "time,left\n1,3\n2,2\n");
}

TEST_F(Records, AfterCtrlCAreThoseOfTheCommittedEvents) {
  Process process(WEFT_PROGRAM, "run phold --json --lps 16 --end 1e12 --work 10000 --threads 2" + to_file,
                  {.terminal = true});
  const Json json = interrupt_under_way(process);
  EXPECT_EQ(rows(), json.at("committed_events"));
  const std::string interrupted = folder.read("out.csv");
  phold_json("--lps 16 --sync sequential --end " + std::to_string(json.at("time").get<double>() + 1) + to_file);
  EXPECT_TRUE(interrupted.ends_with('\n') && folder.read("out.csv").starts_with(interrupted));
}

}  // namespace
}  // namespace weft::test
