#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <cmath>
#include <set>

#include "../support/scripted.hpp"

namespace weft::test {
namespace {

Measurements count_events(Sim& sim) {
  const Result result = sim.run_until(20);
  return {{"events", static_cast<double>(result.committed_events)},
          {"first", static_cast<double>(sim.state(0).count)}};
}

std::vector<std::uint64_t> seeds_from(std::uint64_t base, std::size_t count) {
  const auto nothing = [](Sim&) { return Measurements{}; };
  std::vector<std::uint64_t> seeds;
  for (const Replication& run : replicate(Scripted{}, {.lps = 1, .seed = base}, count, nothing).runs)
    seeds.push_back(run.seed);
  return seeds;
}

Estimate estimate_from(const std::vector<double>& values) {
  std::vector<Replication> runs{{0, {{"other", 1}}}};
  for (const double value : values) runs.push_back({0, {{"value", value}}});
  return detail::estimates_of(runs).at("value");
}

TEST(Replications, AreBitIdenticalOnAnyNumberOfThreads) {
  const Replications expected = replicate(hopping(2), {.lps = 8, .threads = 1}, 40, count_events);
  const Estimate& events = expected.estimates.at("events");
  EXPECT_NEAR(events.mean, 8 * 2 * 20, 15);
  EXPECT_NEAR(events.standard_deviation, std::sqrt(8 * 2 * 20), 8);
  for (const unsigned threads : {0U, 2U, 8U}) {
    const Replications actual = replicate(hopping(2), {.lps = 8, .threads = threads}, 40, count_events);
    for (std::size_t index = 0; index < 40; ++index)
      EXPECT_EQ(actual.runs.at(index).measurements, expected.runs.at(index).measurements);
    EXPECT_EQ(actual.estimates.at("events").low, events.low);
    EXPECT_EQ(actual.estimates.at("events").high, events.high);
  }
}

TEST(Replications, EachIsRepeatedByItsSeedAlone) {
  const Replication last = replicate(hopping(2), {.lps = 8}, 3, count_events).runs.back();
  Sim alone(hopping(2), {.lps = 8, .threads = 2, .seed = last.seed});
  EXPECT_EQ(count_events(alone), last.measurements);
}

TEST(Replications, DistinctBaseSeedsShareNone) {
  std::set<std::uint64_t> all;
  for (const std::uint64_t base : {0ULL, 1ULL, 2ULL, 1ULL << 32U, (1ULL << 32U) + 1, ~0ULL}) {
    for (const std::uint64_t seed : seeds_from(base, 10)) EXPECT_TRUE(all.insert(seed).second) << base;
  }
}

TEST(Replications, RunTogetherAndShareTheMemory) {
  const Config config{.lps = 1, .threads = 2, .memory_limit = 64 << 20};
  const unsigned threads = detail::resolve_replications(config, 2).threads;
  std::atomic<unsigned> arrived{0};
  const Replications replications = replicate(Scripted{}, config, 2, [&](Sim& sim) {
    for (++arrived; arrived < threads;) std::this_thread::yield();
    EXPECT_EQ(sim.config().sync, Sync::sequential);
    return Measurements{{"memory", static_cast<double>(sim.config().memory_limit)}};
  });
  EXPECT_EQ(replications.estimates.at("memory").mean * threads, 64 << 20);
}

TEST(Replications, TheErrorOfTheLowestIndexIsThrownEvenIfItComesLast) {
  const std::vector<std::uint64_t> seeds = seeds_from(1, 4);
  const Config config{.lps = 1, .threads = 2};
  const unsigned threads = detail::resolve_replications(config, 100).threads;
  std::atomic<unsigned> failures{0};
  const auto fail = [&](Sim& sim) -> Measurements {
    const std::uint64_t seed = sim.config().seed;
    if (seed == seeds[0] || seed == seeds[1]) return {};
    while (seed == seeds[2] && failures < threads - 1) std::this_thread::yield();
    ++failures;
    throw std::runtime_error(std::to_string(seed));
  };
  EXPECT_THAT([&] { replicate(Scripted{}, config, 100, fail); },
              testing::ThrowsMessage<std::runtime_error>(std::to_string(seeds[2])));
  EXPECT_EQ(failures, threads);
}

TEST(Replications, AModelErrorNamesTheSeedAndKeepsItsCause) {
  const Scripted model{[](State&, Ctx&) { throw std::domain_error("broken"); }, {}};
  try {
    replicate(model, {.lps = 1}, 3, count_events);
    ADD_FAILURE();
  } catch (const ModelError& error) {
    EXPECT_THAT(error.what(),
                testing::StartsWith("replication 0 (seed " + std::to_string(seeds_from(1, 1)[0]) + "): LP 0"));
    EXPECT_THROW(error.rethrow_nested(), std::domain_error);
  }
}

TEST(Replications, ABadCountOrConfigIsRefused) {
  EXPECT_THROW(replicate(Scripted{}, {.lps = 1}, 0, count_events), ConfigError);
  EXPECT_THROW(replicate(Scripted{}, {.lps = 0}, 2, count_events), ConfigError);
}

TEST(Estimates, UseStudentsT) {
  const std::map<std::size_t, double> table{{1, 12.706205}, {2, 4.302653},  {3, 3.182446},   {4, 2.776445},
                                            {9, 2.262157},  {30, 2.042272}, {1000, 1.962339}};
  for (const auto& [degrees, critical] : table) {
    std::vector<double> values(degrees + 1);
    values.front() = 1;
    const Estimate estimate = estimate_from(values);
    const double standard_error = estimate.standard_deviation / std::sqrt(degrees + 1);
    EXPECT_NEAR((estimate.high - estimate.mean) / standard_error, critical, 1e-6) << degrees;
    EXPECT_NEAR((estimate.mean - estimate.low) / standard_error, critical, 1e-6) << degrees;
  }
}

TEST(Estimates, KeepASmallSpreadBesideALargeMean) {
  const Estimate estimate = estimate_from({1e12 - 2, 1e12, 1e12 + 2});
  EXPECT_EQ(std::tuple(estimate.count, estimate.mean, estimate.standard_deviation), std::tuple(3U, 1e12, 2.0));
}

TEST(Estimates, CountTheValuesThatAreNanAndLeaveThemOut) {
  const Estimate estimate = estimate_from({1, NAN, 3, NAN, NAN});
  EXPECT_EQ(std::tuple(estimate.count, estimate.nan_count, estimate.mean), std::tuple(2U, 3U, 2.0));
  EXPECT_EQ(estimate.high, estimate_from({1, 3}).high);
  EXPECT_EQ(estimate_from({NAN}).count, 0U);
  EXPECT_THAT(estimate_from({NAN}).mean, testing::IsNan());
}

TEST(Estimates, OneValueGivesAMeanAndNoInterval) {
  const Estimate estimate = estimate_from({7});
  EXPECT_EQ(estimate.mean, 7);
  EXPECT_THAT((std::vector{estimate.standard_deviation, estimate.low, estimate.high}),
              testing::Each(testing::IsNan()));
}

}  // namespace
}  // namespace weft::test
