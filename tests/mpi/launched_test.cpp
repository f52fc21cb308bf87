// Programs on real MPI ranks, started as a user does.
#include <cstdlib>
#include <filesystem>
#include <thread>

#include "../../affinity/memory.hpp"
#include "../support/commands.hpp"
#include "../support/temporary_folder.hpp"

namespace weft::test {
namespace {

class Mpi : public testing::Test {
 protected:
  // Open MPI would refuse root and more ranks than cores, bind them, and add a page to each failure.
  static void SetUpTestSuite() {
    for (const char* name : {"OMPI_ALLOW_RUN_AS_ROOT", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM",
                             "OMPI_MCA_rmaps_base_oversubscribe", "OMPI_MCA_orte_execute_quiet"})
      setenv(name, "1", /*replace=*/1);
    setenv("OMPI_MCA_hwloc_base_binding_policy", "none", /*replace=*/1);
    setenv("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe", /*replace=*/1);
    setenv("MPIEXEC_TIMEOUT", "50", /*replace=*/1);  // So that no rank outlives its test.
  }

  static std::string on(int ranks, const std::string& arguments, const char* program = MPI_PROGRAM) {
    return "-n " + std::to_string(ranks) + " " + program + " run " + arguments;
  }
  static Finished launch(const std::string& line) { return Process(LAUNCHER_PROGRAM, line).finish(); }

  static Finished play(const std::string& scenario) { return launch("-n 2 " HOST_PROGRAM " " + scenario); }

  // Imitates Slurm, whose launcher does nothing when a rank ends. Here the launcher sees only a wrapper script,
  // which outlives the rank.
  [[nodiscard]] Finished play_unsupervised(const std::string& scenario,
                                           const std::string& variables = "") const {
    std::ofstream(folder / "stay") << variables << " \"$@\"\nexec sleep 55\n";
    return launch("-n 2 /bin/sh " + folder / "stay" + " " HOST_PROGRAM " " + scenario);
  }

  static void expect_abort(const Finished& finished, int status, const std::string& text) {
    EXPECT_EQ(finished.status, status) << finished.errors;
    EXPECT_THAT(finished.errors, HasSubstr(text));
  }

  static Json report_of(const Finished& finished) {
    EXPECT_EQ(finished.status, 0) << finished.errors;
    return Json::parse(finished.output);
  }

  static void expect_alike(const Json& actual, const Json& expected) {
    for (const char* key : {"checksum", "committed_events", "stop_reason", "time", "results"})
      EXPECT_EQ(actual.at(key), expected.at(key)) << key;
  }

  // The launcher may add lines of its own.
  static void expect_one_message(const Finished& finished, int status, const std::string& text) {
    EXPECT_EQ(finished.status, status) << finished.errors;
    EXPECT_EQ(finished.output, "");
    EXPECT_THAT(finished.errors, HasSubstr(text));
    EXPECT_EQ(finished.errors.find(text), finished.errors.rfind(text)) << finished.errors;
  }

  // Waits until the run has saved to `file`, and returns the process ids of its ranks.
  static std::vector<pid_t> await_ranks(const Process& launcher, const std::string& file) {
    while (!std::filesystem::exists(file) && !launcher.has_ended()) std::this_thread::yield();
    std::vector<pid_t> ranks;
    for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
      std::string line;
      std::getline(std::ifstream(entry.path() / "cmdline"), line);
      if (line.starts_with(MPI_PROGRAM) && line.find(file) != std::string::npos)
        ranks.push_back(std::stoi(entry.path().filename()));
    }
    return ranks;
  }

  TemporaryFolder folder;
  std::string file = folder / "run.weft";
  std::string endless = "phold --lps 300 --end 1e9 --json --checkpoint " + file + " --checkpoint-every 0.02";
};

TEST_F(Mpi, EveryBuiltInModelGivesTheReportAndTheFilesOfOneProcess) {
  std::ofstream(folder / "graph") << "0 1 2\n1 2 3\n2 3 1\n3 4 2\n";
  std::ofstream(folder / "net.toml")
      << "[[station]]\nname = 'a'\ninterarrival = 1\nservice = 0.4\ntransit = 0.5\n"
         "routes = { b = 0.5 }\n[[station]]\nname = 'b'\nservice = 0.5\n";
  int ranks = 0;
  for (const std::string& model :
       {std::string("phold --lps 20 --gvt fa"),
        std::string("phold --lps 2 --events-per-lp 2 --payload 70000 --population variable"),
        "queueing --sync window " + folder / "net.toml",
        "epidemic --threads 2 --recovery-rate 0.1 --graph " + folder / "graph"}) {
    const auto with_files = [&](const std::string& name) {
      return model + " --end 20 --json --records " + folder / name + " --trace " + folder / (name + ".trace");
    };
    const Json expected = report_of(weft("run " + with_files("one")));
    Json actual = report_of(launch(on(++ranks, with_files("many"))));
    expect_alike(actual, expected);
    EXPECT_EQ(folder.read("many"), folder.read("one")) << model;
    EXPECT_EQ(folder.read("many.trace"), folder.read("one.trace")) << model;
    EXPECT_EQ(actual.at("ranks"), ranks);
    EXPECT_EQ(actual.at("workers").size(), ranks * actual.at("config").at("threads").get<std::size_t>());
    actual.erase("ranks");
    EXPECT_EQ(keys_of(actual), keys_of(expected));
  }
}

TEST_F(Mpi, AnApplicationGivesItsResultsRecordsAndModelErrors) {
  const auto run = [&](int ranks, const std::string& name, const std::string& more) {
    return launch(on(ranks, "--json --records " + folder / name + more, HOST_PROGRAM));
  };
  expect_alike(report_of(run(3, "many", "")), report_of(run(1, "one", "")));
  EXPECT_EQ(folder.read("many"), folder.read("one"));
  const std::string message = run(1, "one", " --fails-at 9").errors;
  expect_one_message(run(3, "many", " --fails-at 9"), 1, message.substr(0, message.find('\n')));
  EXPECT_EQ(folder.read("many"), folder.read("one"));
}

TEST_F(Mpi, AHostKeepsItsOwnInitialisationAndCommunicators) {
  const Finished finished = launch("-n 4 " HOST_PROGRAM);
  EXPECT_EQ(finished.status, 0) << finished.errors;
  EXPECT_EQ(finished.output, "4 agree\n");
  EXPECT_THAT(finished.errors, HasSubstr("warning: MPI's thread level is MPI_THREAD_SINGLE"));
}

TEST_F(Mpi, ARankThatFailsBetweenSimulationsEndsTheJob) {
  expect_abort(play_unsupervised("fail-between"), 3, "rank 1 has exited with status 3");
}

TEST_F(Mpi, ARankThatFailsEndsTheJobOfAHostWithItsOwnCommunicator) {
  expect_abort(play_unsupervised("fail-on-own-communicator"), 3, "rank 1 has exited with status 3");
}

TEST_F(Mpi, ARankThatExitsWithASimulationOpenEndsTheJob) {
  expect_abort(play_unsupervised("exit"), 3, "rank 1 has exited with status 3");
}

TEST_F(Mpi, AHostsExceptionPassesASimulationWhileTheOtherRanksAreElsewhere) {
  const Finished finished = play_unsupervised("unwind");
  expect_abort(finished, 4, "rank 1 has exited with status 4");
  EXPECT_THAT(finished.output, HasSubstr("no input"));
}

TEST_F(Mpi, ARankThatIsKilledOrHasAnUncaughtExceptionEndsTheJob) {
  EXPECT_THAT(play_unsupervised("kill").errors, HasSubstr("rank 1 has crashed or been killed"));
  expect_abort(play_unsupervised("throw", "SLURM_JOB_ID=1"), 128 + SIGABRT, "nobody catches this");
}

TEST_F(Mpi, ARankThatEndsEarlyWithoutAnErrorIsReportedToThoseThatGoOn) {
  const Finished finished = play("succeed-between");
  EXPECT_EQ(finished.status, 4) << finished.errors;
  EXPECT_THAT(finished.output, HasSubstr("rank 1 has exited or finalised MPI"));
}

TEST_F(Mpi, RanksThatAllFailEndWithoutAnAbort) {
  const Finished finished = play("all-fail");
  EXPECT_EQ(finished.status, 3);
  EXPECT_THAT(finished.errors, testing::Not(HasSubstr("ending all ranks")));
}

TEST_F(Mpi, AForkedChildIsRefusedTheRanksAndExitsWithoutDisturbingThem) {
  const Finished finished = play("fork");
  EXPECT_EQ(finished.status, 0) << finished.errors;
  EXPECT_THAT(finished.output, HasSubstr("a forked child cannot use the MPI ranks"));
}

TEST_F(Mpi, APluginThatInitialisedMpiCanBeClosedAndOpenedAgain) {
  const Finished finished = play("plugin");
  EXPECT_EQ(finished.status, 0) << finished.errors;
}

TEST_F(Mpi, AnotherThreadIsRefusedOnlyIfTheThreadLevelForbidsIt) {
  const Finished refused = play("funneled");
  EXPECT_EQ(refused.status, 0) << refused.errors;
  EXPECT_EQ(std::ranges::count(refused.output, '\n'), 4) << refused.output;
  EXPECT_THAT(refused.output, HasSubstr("MPI_THREAD_SERIALIZED"));
  const Finished allowed = play("any-thread");
  EXPECT_EQ(allowed.status, 0) << allowed.errors;
  EXPECT_EQ(allowed.output, "");
}

TEST_F(Mpi, ProcessesThatALauncherHasNotConnectedAreRefused) {
  const std::string run = " " MPI_PROGRAM " run phold --lps 8 --end 1 --json";
  const auto alone = [&](const std::string& variables) {
    return Process("/usr/bin/env", variables + run).finish();
  };
  expect_one_message(alone("SLURM_STEP_NUM_TASKS=4"), 2, "give srun --mpi=pmix");
  expect_one_message(alone("FLUX_JOB_SIZE=4"), 2, "4 processes were started, but MPI sees only one");
  report_of(alone("SLURM_NTASKS=4"));  // A batch script's own command.
  report_of(alone("SLURM_STEP_NUM_TASKS=1"));
  report_of(launch("-n 1 /usr/bin/env SLURM_STEP_NUM_TASKS=4" + run));
  EXPECT_EQ(report_of(launch("-n 2 /usr/bin/env SLURM_STEP_NUM_TASKS=2" + run)).at("ranks"), 2);
}

// Divided among the ranks, the limit would be under 1 GB.
TEST_F(Mpi, ALimitOnAddressSpaceIsNotDividedAmongRanks) {
  if (detail::available_memory() < std::size_t{6} << 30)
    GTEST_SKIP() << "the machine's memory would be the limit";
  std::ofstream(folder / "limited") << "ulimit -v 2000000 && exec \"$@\"\n";
  const Json report = report_of(launch("-n 2 /bin/sh " + folder / "limited" +
                                       " " MPI_PROGRAM " run phold --lps 8 --threads 1 --end 1 --json"));
  EXPECT_THAT(report.at("config").at("memory").get<double>(),
              testing::AllOf(testing::Gt(1e9), testing::Lt(2.05e9)));
}

TEST_F(Mpi, ACheckpointGoesBetweenAnyRanksAndNone) {
  const std::string model = "phold --lps 2000 --payload 8 --json --end ";
  const std::string going_on = " --checkpoint " + file + " --resume " + file + " --records " + folder / "parts";
  report_of(launch(on(3, model + "1" + going_on)));
  report_of(weft("run " + model + "2" + going_on));
  expect_alike(report_of(launch(on(2, model + "3" + going_on))),
               report_of(weft("run " + model + "3 --records " + folder / "whole")));
  EXPECT_EQ(folder.read("parts"), folder.read("whole"));
}

TEST_F(Mpi, BadInputOrTooLittleMemoryEndsAllWithOneMessage) {
  expect_one_message(launch(on(3, "phold --gvt wait-free")), 2, "gvt wait-free cannot be used across ranks");
  expect_one_message(launch(on(1, "phold --seed 1") + " : " + on(1, "phold --seed 2")), 2,
                     "started with different options");
  expect_one_message(launch(on(2, "phold --lps 100000 --memory 1M")), 1, "on each rank");
  std::filesystem::create_directory(folder / "elsewhere");
  std::ofstream(folder / "graph") << "0 1\n";
  const std::string in_two_places = "-wdir " + folder / "" + " " + on(1, "epidemic graph") + " : -wdir " +
                                    folder / "elsewhere" + " " + on(1, "epidemic graph");
  expect_one_message(launch(in_two_places), 2, "rank 1: ");
  std::ofstream(folder / "elsewhere/graph") << "1 0\n";
  expect_one_message(launch(in_two_places), 2, "the ranks have different input");
}

TEST_F(Mpi, ASignalToOneRankEndsAllAndSaves) {
  Process launcher(LAUNCHER_PROGRAM, on(3, endless));
  const std::vector<pid_t> ranks = await_ranks(launcher, file);
  ASSERT_EQ(ranks.size(), 3U);
  kill(std::ranges::max(ranks), SIGTERM);
  const Finished finished = launcher.finish();
  EXPECT_EQ(finished.status, 143);
  const Json interrupted = Json::parse(finished.output);
  EXPECT_EQ(interrupted.at("stop_reason"), "interrupted");
  const std::string model =
      "run phold --lps 300 --json --end " + std::to_string(interrupted.at("time").get<double>() + 1);
  expect_alike(report_of(weft(model + " --resume " + file)), report_of(weft(model)));
}

TEST_F(Mpi, AKilledRankEndsAllAndLeavesTheLastCheckpointGood) {
  Process launcher(LAUNCHER_PROGRAM, on(3, endless));
  const std::vector<pid_t> ranks = await_ranks(launcher, file);
  ASSERT_EQ(ranks.size(), 3U);
  kill(std::ranges::max(ranks), SIGKILL);
  EXPECT_NE(launcher.finish().status, 0);
  const std::string model = "run phold --lps 300 --json --end ";
  const std::string refusal = weft(model + "0 --resume " + file).errors;
  const std::string end = std::to_string(std::stod(refusal.substr(refusal.find("time ") + 5)) + 1);
  expect_alike(report_of(weft(model + end + " --resume " + file)), report_of(weft(model + end)));
}

}  // namespace
}  // namespace weft::test
