// --checkpoint and --resume.
#include <sys/stat.h>

#include <thread>

#include <weft/cli/application.hpp>
#include "../support/commands.hpp"
#include "../support/temporary_folder.hpp"

namespace weft::test {
namespace {

class Checkpoints : public testing::Test {
 protected:
  static Json json_of(const std::string& arguments, const char* program = WEFT_PROGRAM) {
    const Finished finished = Process(program, "run " + arguments + " --json").finish();
    EXPECT_EQ(finished.status, 0) << finished.errors;
    return Json::parse(finished.output);
  }

  static void expect_same_result(const Json& actual, const Json& expected) {
    for (const char* key : {"checksum", "committed_events", "stop_reason", "time", "results"})
      EXPECT_EQ(actual.at(key), expected.at(key)) << key;
  }

  void expect_to_resume(const Finished& finished, int signal) const {
    ASSERT_EQ(finished.status, 128 + signal);
    const std::string end =
        " --end " + std::to_string(Json::parse(finished.output).at("time").get<double>() + 5);
    expect_same_result(json_of(small + end + resuming), json_of(small + end));
  }

  // False if the process ends first.
  bool await_new_checkpoint(const Process& process) const {
    for (const std::string last = folder.read("run.weft"); folder.read("run.weft") == last;
         std::this_thread::yield()) {
      if (process.has_ended()) return false;
    }
    return true;
  }

  TemporaryFolder folder;
  std::string saving = " --checkpoint " + folder / "run.weft";
  std::string resuming = " --resume " + folder / "run.weft";
  std::string recording = " --records " + folder / "out.csv";
  std::string expecting = " --records " + folder / "expected.csv";
  std::string small = "phold --lps 16 --events-per-lp 2 --remote 0.5";
};

TEST_F(Checkpoints, DoNotDependOnTheLinksThatPholdDeclaresForNullMessages) {
  const TemporaryFile ring("0 1\n1 2\n2 0\n");
  const std::string model = "phold --lookahead 0.5 --threads 2 --graph " + ring.path();
  json_of(model + " --sync sequential --end 2" + saving);
  expect_same_result(json_of(model + " --sync null-message --end 4" + resuming), json_of(model + " --end 4"));
}

TEST_F(Checkpoints, LetEveryBuiltInModelGoOnToALaterEndUnderOtherSettings) {
  std::ofstream(folder / "graph") << "0 1 2\n1 2 3\n2 3 1\n3 4 2\n";
  std::ofstream(folder / "net.toml")
      << "[[station]]\nname = 'a'\ninterarrival = 1\nservice = 0.4\ntransit = 0.5\nroutes = { b = 0.5 }\n"
         "[[station]]\nname = 'b'\nservice = 0.5\n";
  for (const std::string& model :
       {small + " --lookahead 0.1", small + " --lookahead 0.1 --payload 9", "queueing " + folder / "net.toml",
        "epidemic --transmission edge --recovery-rate 0.01 --graph " + folder / "graph"}) {
    const auto with = [&](const std::string& options) { return json_of(model + options); };
    const Json expected = with(" --end 30" + expecting);
    with(" --end 4 --threads 3" + saving + recording);
    expect_same_result(with(" --end 30 --sync window --threads 2" + resuming + recording), expected);
    EXPECT_EQ(folder.read("out.csv"), folder.read("expected.csv")) << model;
    expect_same_result(with(" --end 30 --sync sequential" + resuming), expected);
  }
  EXPECT_THAT(folder.names(), testing::Each(testing::Not(HasSubstr("partial"))));
}

TEST_F(Checkpoints, GiveAnotherFutureForEachNewSeed) {
  json_of(small + " --seed 3 --end 4" + saving);
  const auto resumed = [&](const std::string& options) {
    return json_of(small + " --seed 3 --end 12" + resuming + options);
  };
  const Json seventh = resumed(" --reseed 7");
  EXPECT_EQ(seventh.at("config").at("seed"), 7);
  expect_same_result(resumed(" --reseed 7 --threads 2"), seventh);
  EXPECT_NE(resumed(" --reseed 8").at("checksum"), seventh.at("checksum"));
  EXPECT_NE(resumed("").at("checksum"), seventh.at("checksum"));

  // The checkpoint of a reseeded run is resumed by the same options, or by the new seed alone.
  json_of(small + " --seed 3 --end 8 --reseed 7" + resuming + saving);
  expect_same_result(resumed(" --reseed 7"), seventh);
  expect_same_result(json_of(small + " --seed 7 --end 12" + resuming), seventh);
  expect_failure(weft("run " + small + " --seed 3 --end 12" + resuming), 2, {"was made with --seed 7"});
}

TEST_F(Checkpoints, AreNeededForANewSeed) {
  expect_failure(weft("run " + small + " --reseed 7"), 2, {"--reseed needs --resume"});
  expect_failure(weft("run " + small + " --reseed 7" + resuming + saving), 2, {"run.weft"});
}

TEST_F(Checkpoints, LetARunThatIsKilledAgainAndAgainEndWithTheSameFiles) {
  const std::string model = small + " --end 150";
  const Json expected = json_of(model + expecting + " --trace " + folder / "expected-trace.csv");
  const std::string command = model + saving + resuming + recording + " --trace " + folder / "trace.csv";
  int kills = 0;
  for (const int signal : {SIGKILL, SIGKILL, SIGTERM, SIGKILL, SIGINT, SIGKILL}) {
    Process process(WEFT_PROGRAM, "run " + command + " --work 200000 --checkpoint-every 0 --threads " +
                                      std::to_string(1 + kills % 3));
    if (!await_new_checkpoint(process)) break;
    process.interrupt(signal);
    kills += process.finish().status == 0 ? 0 : 1;
  }
  EXPECT_GE(kills, 1);
  expect_same_result(json_of(command), expected);
  EXPECT_TRUE(folder.read("out.csv") == folder.read("expected.csv"));
  EXPECT_TRUE(folder.read("trace.csv") == folder.read("expected-trace.csv"));
}

TEST_F(Checkpoints, AreSavedOnEachSignalThatEndsAJob) {
  for (const int signal : {SIGTERM, SIGHUP, SIGXCPU}) {
    std::filesystem::remove(folder / "run.weft");
    const auto inherited = std::signal(SIGHUP, SIG_DFL);  // The tests themselves may run under nohup.
    Process process(WEFT_PROGRAM, "run " + small + " --json --end 1e9" + saving);
    static_cast<void>(std::signal(SIGHUP, inherited));
    process.await_handler(SIGTERM);
    process.interrupt(signal);
    expect_to_resume(process.finish(), signal);
  }
}

TEST_F(Checkpoints, AreSavedOnTheUserSignalsWhileTheRunGoesOn) {
  Process process(WEFT_PROGRAM, "run " + small + " --json --end 1e9 --work 100000" + saving);
  process.await_handler(SIGUSR2);
  for (const int signal : {SIGUSR1, SIGUSR2}) {
    std::filesystem::remove(folder / "run.weft");
    process.interrupt(signal);
    while (!std::filesystem::exists(folder / "run.weft")) {
      ASSERT_FALSE(process.has_ended());
      std::this_thread::yield();
    }
  }
  process.interrupt(SIGUSR1);
  process.interrupt(SIGTERM);
  expect_to_resume(process.finish(), SIGTERM);
}

TEST_F(Checkpoints, LeaveARunUnderNohupDeafToSighup) {
  const auto inherited = std::signal(SIGHUP, SIG_IGN);
  Process process(WEFT_PROGRAM, "run " + small + " --end 1e9" + saving);
  static_cast<void>(std::signal(SIGHUP, inherited));
  process.await_handler(SIGTERM);
  process.interrupt(SIGHUP);
  process.interrupt(SIGTERM);
  EXPECT_EQ(process.finish().status, 143);
}

TEST_F(Checkpoints, AreFinishedThoughSigxcpuIsRepeated) {
  // Saving waits for the reader of this pipe.
  ASSERT_EQ(mkfifo((folder / "run.weft").c_str(), 0600), 0);
  Process process(WEFT_PROGRAM, "run " + small + " --end 1e9" + saving);
  process.await_handler(SIGTERM);
  for (int repeat = 0; repeat < 2; ++repeat) {
    process.interrupt(SIGXCPU);
    // After this long, a SIGTERM would count as a second signal.
    std::this_thread::sleep_for(std::chrono::milliseconds(250));
  }
  ASSERT_FALSE(process.has_ended());
  EXPECT_THAT(folder.read("run.weft"), HasSubstr("WEFT"));
  EXPECT_EQ(process.finish().status, 152);
}

TEST_F(Checkpoints, RefuseByNameWhatWouldChangeTheResult) {
  std::ofstream(folder / "graph") << "0 1\n";
  const std::string model = "phold --graph " + folder / "graph";
  json_of(model + " --end 5" + saving);
  const auto refuses = [&](const std::string& options, const Words& words) {
    expect_failure(weft("run " + options + resuming), 2, words);
  };
  refuses(model + " --seed 2", {"--seed 1", "--seed 2"});
  refuses(model + " --remote 1", {"--remote 0.25", "--remote 1"});
  refuses(model + " --lookahead 0.5", {"--lookahead"});
  refuses(model + " --end 4", {"time 5", "--end"});
  refuses("phold --lps 2", {"--graph"});
  refuses("epidemic --graph " + folder / "graph", {"another model: phold"});
  std::filesystem::rename(folder / "graph", folder / "moved");
  json_of("phold --graph " + folder / "moved" + resuming);
  std::ofstream(folder / "graph") << "1 0\n";
  refuses(model, {"--graph", "have changed"});
}

TEST_F(Checkpoints, RefuseBadUsageBeforeAnythingIsLost) {
  const auto refuses = [&](const std::string& options, const Words& words) {
    expect_failure(weft("run " + small + options), 2, words);
  };
  refuses(" --checkpoint-every 1", {"needs --checkpoint"});
  refuses(saving + " --replications 2", {"--replications"});
  refuses(saving + " --records " + folder / "run.weft", {"are one file"});
  refuses(" --checkpoint -", {"a file of its own"});
  refuses(" --checkpoint " + folder / "no/such", {"No such file"});
  refuses(resuming, {"run.weft", "No such file"});
  std::ofstream(folder / "run.weft") << "time,lp\n";
  refuses(resuming + saving + recording, {"not a Weft checkpoint"});
  EXPECT_THAT(folder.names(), testing::ElementsAre("run.weft"));
  EXPECT_EQ(folder.read("run.weft"), "time,lp\n");
}

TEST_F(Checkpoints, FindTheEarlierRecordsOrSayThatTheyAreGone) {
  json_of(small + " --end 9" + expecting);
  json_of(small + " --end 3" + saving + recording);
  const std::string branch = small + " --end 9" + resuming + " --records " + folder / "branch.csv";
  json_of(branch);
  EXPECT_EQ(folder.read("branch.csv"), folder.read("expected.csv"));
  std::ofstream(folder / "branch.csv") << "mine";
  std::filesystem::resize_file(folder / "out.csv", 20);
  expect_failure(weft("run " + branch), 2, {"before the checkpoint", "out.csv"});
  EXPECT_EQ(folder.read("branch.csv"), "mine");

  json_of(small + " --end 3" + saving);
  EXPECT_THAT(weft("run " + branch).errors, HasSubstr("only what follows the checkpoint, at time 3"));
}

TEST_F(Checkpoints, ThatCannotBeWrittenLeaveTheLastAndStillGiveTheResults) {
  const std::string model = "phold --lps 500 --end ";
  json_of(model + "1" + saving);
  const std::string good = folder.read("run.weft");
  const Finished finished = weft("run " + model + "2" + saving + resuming, {.file_size_limit = 20'000});
  EXPECT_EQ(finished.status, 1);
  expect_all(finished.errors, {"cannot write the checkpoint", "File too large"});
  expect_all(finished.output, {"Reached the end time, 2"});
  EXPECT_TRUE(folder.read("run.weft") == good);
}

TEST_F(Checkpoints, ComeWithAnApplication) {
  json_of("--from 9 --end 4" + saving + recording, COUNTDOWN_PROGRAM);
  expect_same_result(json_of("--from 9" + resuming + recording, COUNTDOWN_PROGRAM),
                     json_of("--from 9" + expecting, COUNTDOWN_PROGRAM));
  EXPECT_EQ(folder.read("out.csv"), folder.read("expected.csv"));
  expect_failure(Process(COUNTDOWN_PROGRAM, "run --from 8" + resuming).finish(), 2, {"--from 9", "--from 8"});
}

template <class Kept>
struct Stopper {
  using State = Kept;
  using Event = int;
  static constexpr bool speculate = false;

  void init(State& /*state*/, Context<Stopper>& ctx) const { ctx.send(0, 1, 0); }
  void handle(State& /*state*/, int /*event*/, Context<Stopper>& ctx) const {
    if (ctx.now() == 3) ctx.stop();
    if (ctx.now() == 4) throw std::runtime_error("it went on");
    ctx.send(0, 1, 0);
  }
};

TEST_F(Checkpoints, OfAStoppedRunDoNotGoOnAndOfAPointerAreRefusedOnlyWhenAskedFor) {
  const std::string file = folder / "run.weft";
  const std::array arguments{"stopper", "run", "--checkpoint", file.c_str(), "--resume", file.c_str()};
  const Application sound("stopper", "", Stopper<int>{}, {.lps = 1});
  const Application pointing("stopper", "", Stopper<int*>{}, {.lps = 1});
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  const std::array statuses{sound.main(6, arguments.data()), sound.main(6, arguments.data()),
                            pointing.main(2, arguments.data()), pointing.main(4, arguments.data())};
  EXPECT_THAT(testing::internal::GetCapturedStderr(),
              testing::ContainsRegex("the type int ?\\* cannot be saved"));
  EXPECT_THAT(testing::internal::GetCapturedStdout(),
              testing::ContainsRegex("(The model stopped at time 3.*){3}"));
  EXPECT_THAT(statuses, testing::ElementsAre(0, 0, 0, 2));
}

}  // namespace
}  // namespace weft::test
