// An experiment's journal: nothing that has been run is lost, or run again.
#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <filesystem>

#include "queues.hpp"

namespace weft::test {
namespace {

class ExperimentJournal : public QueueExperiment {
 protected:
  ExperimentJournal() {
    out = folder / "out";
    model.load = [this, load = model.load](const Settings& inputs) {
      return [this, factory = load(inputs)](Settings settings) {
        if (settings.config.max_threads > 0) ++runs;  // It is 0 while a setting is only being checked.
        if (settings.config.seed == failing_seed) throw std::runtime_error("boom");
        settings.config.seed += seed_offset;
        return factory(std::move(settings));
      };
    };
  }

  Options usual_and(Options more) {
    more.insert(more.end(), {{"end", "30"}, {"sample-every", "10"}});
    return servers_and(std::move(more));
  }

  std::string files_without_journal(const Options& options) {
    return files_of(run_experiment(plan_experiment(model, {options}), ""));
  }

  void replace_in_journal(const std::string& text, const std::string& replacement) {
    std::string journal = folder.read("out/journal.jsonl");
    journal.replace(journal.find(text), text.size(), replacement);
    std::ofstream(folder / "out/journal.jsonl") << journal;
  }

  std::atomic<int> runs = 0;
  std::uint64_t failing_seed = 0;
  std::uint64_t seed_offset = 0;
};

TEST_F(ExperimentJournal, ResumesAfterAnInterruptToTheSameFiles) {
  const Options options = usual_and({{"precision", "1%"}, {"max-replications", "30"}, {"threads", "1"}});
  const ExperimentSummary partial = run(options, {.is_interrupted = [&] { return runs >= 7; }}).summary;
  EXPECT_FALSE(partial.complete);
  EXPECT_EQ(partial.settings[1].differences.at("throughput").count, 3U);
  const std::string resumed = files_of(run(options));
  EXPECT_THAT(runs.load(), testing::AnyOf(60, 61));  // The seventh may have been abandoned.
  EXPECT_EQ(resumed, files_without_journal(options));
}

TEST_F(ExperimentJournal, LosesOnlyTheLineThatWasBeingWritten) {
  const std::string whole = files_of(run(usual_and({})));
  const std::string journal = folder / "out/journal.jsonl";
  std::filesystem::resize_file(journal, std::filesystem::file_size(journal) - 20);
  EXPECT_EQ(files_of(run(usual_and({}))), whole);
  EXPECT_EQ(runs, 21);
}

TEST_F(ExperimentJournal, TakesMoreReplicationsAndKeepsThemWhenFewerAreAskedFor) {
  const std::string few = files_of(run(usual_and({{"replications", "3"}})));
  const std::string many = files_of(run(usual_and({{"replications", "8"}, {"threads", "1"}})));
  EXPECT_EQ(files_of(run(usual_and({{"replications", "3"}}))), few);
  EXPECT_EQ(files_of(run(usual_and({{"replications", "8"}}))), many);
  EXPECT_EQ(runs, 16);
  EXPECT_EQ(many, files_without_journal(usual_and({{"replications", "8"}})));
}

TEST_F(ExperimentJournal, KeepsTheOtherRunsWhenOneFailsAndTriesThatAgain) {
  failing_seed = plan_experiment(model, {usual_and({})}).seed(4);
  const ExperimentRow setting = run(usual_and({})).summary.settings[1];
  ASSERT_EQ(setting.failures.size(), 1U);
  EXPECT_THAT(setting.failures[0], testing::FieldsAre(4, failing_seed, "boom"));
  EXPECT_EQ(setting.differences.at("throughput").count, 9U);
  failing_seed = 0;
  const std::string mended = files_of(run(usual_and({})));
  EXPECT_EQ(runs, 22);
  EXPECT_EQ(mended, files_without_journal(usual_and({})));
}

TEST_F(ExperimentJournal, RefusesAnotherExperimentAndChangesNothing) {
  const Options options = usual_and({});
  run(options);
  const std::string journal = folder.read("out/journal.jsonl");
  const auto expect_refusal = [&](const Options& other, const std::string& cause) {
    EXPECT_THAT([&] { run(other); }, ThrowsMessage<ConfigError>(HasSubstr(cause)));
    EXPECT_EQ(folder.read("out/journal.jsonl"), journal);
  };
  expect_refusal(usual_and({{"seed", "2"}}), "different experiment (it differs in: --seed");
  expect_refusal(servers_and({{"end", "30"}}), "the time between samples");
  desk("two.toml", "servers = 3\n");
  expect_refusal(options, "the contents of input files");
  EXPECT_TRUE(run(usual_and({{"seed", "2"}, {"fresh", "true"}})).summary.complete);
}

TEST_F(ExperimentJournal, TakesTheRunsOfAnotherBuildOnlyIfItRepeatsThem) {
  const std::string whole = files_of(run(usual_and({})));
  replace_in_journal(R"(program":")", R"(program":"an older one, )");
  EXPECT_EQ(files_of(run(usual_and({}))), whole);
  EXPECT_EQ(runs, 22);
  seed_offset = 1;
  EXPECT_THAT([&] { run(usual_and({})); }, ThrowsMessage<ConfigError>(HasSubstr("runs of a different model")));
}

TEST_F(ExperimentJournal, NoticesThatAPipeHoldsAnotherInput) {
  const int name = open("/dev/null", O_RDONLY | O_CLOEXEC);  // Each pipe takes this descriptor in turn.
  const auto run_from_pipe = [&](const std::string& service) {
    const std::string network = "[[station]]\nname = \"desk\"\ninterarrival = 1\nservice = " + service + "\n";
    std::array<int, 2> ends{};
    ASSERT_EQ(pipe(ends.data()), 0);
    ASSERT_EQ(write(ends[1], network.data(), network.size()), std::ssize(network));
    dup2(ends[0], name);
    for (const int end : ends) close(end);
    run({{"file", "/dev/fd/" + std::to_string(name)}, {"end", "30"}});
  };
  run_from_pipe("0.5");
  run_from_pipe("0.5");
  EXPECT_EQ(runs, 11);
  EXPECT_THAT([&] { run_from_pipe("0.6"); }, ThrowsMessage<ConfigError>(HasSubstr("a different model")));
  close(name);
}

TEST_F(ExperimentJournal, RefusesDamageBeforeItsLastLine) {
  run(usual_and({}));
  replace_in_journal(R"("values":[)", R"("values":[1,)");
  EXPECT_THAT([&] { run(usual_and({})); }, ThrowsMessage<ConfigError>(HasSubstr("damaged at line 2")));
}

}  // namespace
}  // namespace weft::test
