// What an experiment runs, and what it makes of the results.
#include <cmath>
#include <mutex>

#include <weft/api/statistics.hpp>
#include "../../catalog/replicated.hpp"
#include "../../report/experiment_finding.hpp"
#include "../../report/experiment_report.hpp"
#include "../../runtime/replications.hpp"
#include "../../runtime/student.hpp"
#include "queues.hpp"

namespace weft::test {
namespace {

TEST(StudentDistribution, AgreesWithItsTables) {
  EXPECT_NEAR(student_critical_value(9, 0.95), 2.262, 5e-4);
  EXPECT_NEAR(student_p_value(9, -3.250), 0.01, 5e-5);
  EXPECT_NEAR(student_p_value(30, 2.042), 0.05, 5e-5);
  EXPECT_EQ(student_p_value(1, 0), 1);
}

TEST_F(QueueExperiment, GivesTheSameFilesOnAnyNumberOfThreads) {
  const auto files_on = [&](const char* threads) {
    return files_of(run(servers_and({{"end", "60"},
                                     {"precision", "10%"},
                                     {"max-replications", "31"},
                                     {"sample-every", "25"},
                                     {"threads", threads}})));
  };
  const std::string sequential = files_on("1");
  EXPECT_THAT(sequential, HasSubstr(R"("replications": 31,)"));
  EXPECT_EQ(files_on("3"), sequential);
}

TEST_F(QueueExperiment, HasTheEstimatesOfReplicatedRunsEvenWhenItPausesForSamples) {
  const FinishedExperiment experiment = run(
      {{"file", desk("desk.toml")}, {"warmup", "10"}, {"end", "100"}, {"seed", "7"}, {"sample-every", "7"}});
  Settings settings = experiment.plan.settings[0].settings;
  settings.replications = 10;
  const ReplicationReport report = *make_simulation(model.load(settings), settings)->execute().replications;
  const std::map<std::string, Estimate>& estimates = experiment.summary.settings[0].estimates;
  EXPECT_EQ(estimates.at("mean_response_time").low, report.estimates.at("results.mean_response_time").low);
  EXPECT_EQ(estimates.at("stations.desk.mean_jobs").high,
            report.estimates.at("results.stations.0.mean_jobs").high);
  EXPECT_EQ(experiment.plan.seed(9), report.runs[9].seed);
}

TEST_F(QueueExperiment, ComparesRunsInPairs) {
  const FinishedExperiment experiment = run(servers_and({{"end", "200"}, {"replications", "5"}}));
  Tally differences;
  for (std::size_t replication = 0; replication < 5; ++replication) {
    const auto response_in = [&](std::size_t setting) {
      return number_in(experiment.table.find({setting, replication})->value("mean_response_time"));
    };
    differences.add(response_in(1) - response_in(0));
  }
  const PairedDifference& difference = experiment.summary.settings[1].differences.at("mean_response_time");
  EXPECT_EQ(difference.count, 5U);
  EXPECT_NEAR(difference.high, differences.mean() + 2.776445 * std::sqrt(differences.variance() / 5), 1e-6);
  EXPECT_TRUE(experiment.summary.settings[0].differences.empty());
}

TEST_F(QueueExperiment, SettingsThatGiveTheSameRunsHaveNothingToTest) {
  const ExperimentSummary summary =
      run({{"file", desk("a.toml") + "," + desk("b.toml")}, {"end", "50"}}).summary;
  EXPECT_EQ(summary.comparisons, 0U);
  EXPECT_THAT(experiment_finding(summary).headline, HasSubstr("No difference from file="));
}

TEST_F(QueueExperiment, SamplesAtEachMultipleAndAtTheEnd) {
  const FinishedExperiment experiment =
      run({{"file", desk("desk.toml")}, {"end", "0.35"}, {"sample-every", "0.1"}});
  const ExperimentRow& setting = experiment.summary.settings[0];
  EXPECT_THAT(setting.times, ElementsAre(0.1, 0.2, 0.3, 0.35));
  const std::string name = "stations.desk.utilization";
  EXPECT_EQ(setting.series.at(name).back().mean, setting.estimates.at(name).mean);
  const ExperimentSummary shorter = run({{"file", desk("desk.toml")}, {"end", "0.3"}}).summary;
  EXPECT_EQ(setting.series.at(name)[2].high, shorter.settings[0].estimates.at(name).high);
  const std::string csv = series_csv(experiment.runs());
  EXPECT_THAT(csv, testing::StartsWith("replication,seed,time,completed_jobs,"));
  EXPECT_EQ(std::ranges::count(csv, '\n'), 1 + 10 * 4);
}

TEST_F(QueueExperiment, ARunThatHasEndedKeepsItsLastValuesInTheSeries) {
  model = describe_epidemic();
  std::ofstream(folder / "path.txt") << "1 2\n2 3\n3 4\n4 5\n";
  const FinishedExperiment experiment = run({{"graph", folder / "path.txt"}, {"sample-every", "1"}});
  const ExperimentRow& setting = experiment.summary.settings[0];
  EXPECT_TRUE(std::ranges::any_of(experiment.runs().runs_of(0), [&](const RunResults* each) {
    return each->samples.size() < setting.times.size();
  }));
  EXPECT_EQ(setting.series.at("recovered").back().count, 10U);
  EXPECT_EQ(setting.series.at("recovered").back().mean, setting.estimates.at("final_size").mean);
}

TEST_F(QueueExperiment, SaysWhichResultsMissedThePrecision) {
  const ExperimentSummary summary = run(servers_and({{"end", "50"},
                                                     {"precision", "0.1%"},
                                                     {"max-replications", "25"},
                                                     {"results", "throughput,stations.desk"}}))
                                        .summary;
  EXPECT_EQ(summary.replications, 25U);
  EXPECT_EQ(summary.names.size(), 8U);
  EXPECT_EQ(summary.imprecise, summary.names);
  EXPECT_THAT(experiment_cautions(summary).at(0).headline,
              HasSubstr("0.1% was not reached within the limit of 25"));
}

TEST_F(QueueExperiment, GivesSpareThreadsToTheLastRuns) {
  std::mutex mutex;
  std::multiset<unsigned> allowed;
  model = small_phold();
  model.load = [&, load = model.load](const Settings& inputs) {
    return [&, factory = load(inputs)](const Settings& settings) {
      const std::scoped_lock lock(mutex);
      if (settings.config.max_threads > 0) allowed.insert(settings.config.max_threads);
      return factory(settings);
    };
  };
  const unsigned threads = resolve_replications({.lps = 1, .threads = 2}, 2).threads;
  const std::string parallel = files_of(run({{"replications", "3"}, {"threads", "2"}, {"sync", "optimistic"}}));
  EXPECT_THAT(allowed, ElementsAre(1, 1, threads));
  EXPECT_EQ(files_of(run({{"replications", "3"}, {"threads", "1"}})), parallel);
}

TEST_F(QueueExperiment, ARunThatDoesNotFitItsShareOfTheMemoryRunsAlone) {
  model = small_phold();
  model.load = [load = model.load](const Settings& inputs) {
    return [factory = load(inputs)](const Settings& settings) {
      if (settings.config.memory_limit < (1U << 30U)) throw MemoryError("too little");
      return factory(settings);
    };
  };
  const ExperimentRow setting = run({{"threads", "2"}, {"memory", "1G"}}).summary.settings[0];
  EXPECT_TRUE(setting.failures.empty());
  EXPECT_EQ(setting.estimates.at("committed_events").count, 10U);
}

TEST_F(QueueExperiment, ItsSummaryIsReadBackWhole) {
  ExperimentSummary summary =
      run(servers_and({{"warmup", "10"}, {"end", "40"}, {"sample-every", "5"}})).summary;
  summary.settings[1].failures.push_back({3, ~std::uint64_t{0}, "<boom>"});
  const std::string json = summary_json(summary);
  const Value stored = from_json(json).value();
  const ExperimentSummary read = read_summary({stored, "results.json"});
  EXPECT_EQ(summary_json(read), json);
  const std::string html = experiment_report(summary);
  EXPECT_EQ(experiment_report(read), html);
  for (const char* part : {"<polygon", "end of the warm-up", "(seed 18446744073709551615): &lt;boom&gt;"})
    EXPECT_THAT(html, HasSubstr(part));
  EXPECT_THAT(html, testing::Not(HasSubstr("nan,")));
}

TEST_F(QueueExperiment, WhatCannotRunIsRefusedWithItsCause) {
  const std::vector<std::pair<Options, std::string>> cases{
      {{{"seed", "1,2"}}, "--replications runs each setting with several seeds"},
      {{{"threads", "1,2"}}, "does not change the model's results"},
      {{{"replications", "0"}}, "--replications"},
      {{{"replications", "5"}, {"replications", "6"}}, "twice"},
      {{{"precision", "2"}}, "such as 2%"},
      {{{"max-replications", "50"}}, "limits --precision"},
      {{{"precision", "2%"}, {"replications", "9"}, {"max-replications", "8"}}, "is above"},
      {{{"sample-every", "0"}}, "above 0"},
      {{{"sample-every", "1e-9"}}, "too many samples"},
      {{{"end", "1,2,3,...,100"}, {"replications", "100000"}}, "too many"},
      {{{"end", "10,100"}, {"warmup", "50"}}, "one.toml: --warmup 50 leaves nothing"},
      {{{"from", folder / "absent"}}, "no regular file"},
      {{{"from", desk("desk.toml")}}, "checkpoint"},
      {{{"records", "-"}}, "--records"},
      {{{"end", "5"}, {"results", "througput"}}, "did you mean throughput?"}};
  for (const auto& each : cases)
    EXPECT_THAT([&] { run(servers_and(each.first)); }, ThrowsMessage<ConfigError>(HasSubstr(each.second)));
  model = small_phold();
  EXPECT_THAT([&] { run({{"warmup", "1"}}); }, ThrowsMessage<ConfigError>(HasSubstr("reset_statistics")));
}

}  // namespace
}  // namespace weft::test
