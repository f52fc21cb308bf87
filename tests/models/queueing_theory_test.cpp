#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "networks.hpp"

namespace weft::test {
namespace {

// A tenth of the jobs has about three times the error.
#ifdef WEFT_SANITIZED
constexpr double theory_jobs = 50'000;
constexpr double theory_tolerance = 0.06;
#else
constexpr double theory_jobs = 500'000;
constexpr double theory_tolerance = 0.02;
#endif

ModelRun run_to_steady_state(const std::string& network, Time between_jobs) {
  return run_network(network, "warmup=" + std::to_string(100 * between_jobs) +
                                  " end=" + std::to_string(theory_jobs * between_jobs));
}

void expect_theory(double measured, double theory) { EXPECT_NEAR(measured, theory, theory * theory_tolerance); }

void expect_station(const ModelRun& run, std::size_t index, double throughput, double utilization,
                    Time response) {
  SCOPED_TRACE("station " + std::to_string(index));
  expect_theory(station_result(run, index, "throughput"), throughput);
  expect_theory(station_result(run, index, "utilization"), utilization);
  expect_theory(station_result(run, index, "mean_response_time"), response);
  expect_theory(station_result(run, index, "mean_jobs"), throughput * response);
}

TEST(QueueingTheory, BothTestsOfTheCaseStudyFollowJacksonsTheorem) {
  for (const auto& [name, disk, response] :
       {std::tuple("cpu_and_disk", 20.0, 66.67), std::tuple("cpu_and_fast_disk", 5.0, 38.89)}) {
    SCOPED_TRACE(name);
    const ModelRun run = run_to_steady_state(example_network(name), 50);
    expect_theory(number_at(run.results, "mean_response_time"), response);
    expect_theory(number_at(run.results, "throughput"), 0.02);
    expect_station(run, 0, 0.04, 0.4, 10 / (1 - 0.4));
    expect_station(run, 1, 0.02, 0.02 * disk, disk / (1 - 0.02 * disk));
  }
}

TEST(QueueingTheory, ResponseTimesOfOneServerAreExponential) {
  const ModelRun run = run_to_steady_state(station("desk", "interarrival = 2\nservice = 0.8"), 2);
  for (const auto& [key, share] :
       {std::pair("median_response_time", 0.5), {"p95_response_time", 0.95}, {"p99_response_time", 0.99}}) {
    expect_theory(number_at(run.results, key), -std::log(1 - share) / (1 / 0.8 - 1 / 2.0));
    EXPECT_EQ(station_result(run, 0, key), number_at(run.results, key));
  }
}

TEST(QueueingTheory, SeveralServersFollowErlangsFormula) {
  constexpr int servers = 4;
  constexpr double load = 2.6;
  double blocking = 1;
  for (int count = 1; count <= servers; ++count) blocking = load * blocking / (count + load * blocking);
  const double waiting = blocking / (1 - load / servers * (1 - blocking));
  const ModelRun run = run_to_steady_state(station("desk", "interarrival = 1\nservice = 2.6\nservers = 4"), 1);
  expect_station(run, 0, 1, load / servers, load + waiting * load / (servers - load));
}

TEST(QueueingTheory, AClosedNetworkFollowsMeanValueAnalysis) {
  constexpr std::array services{1.0, 2.0, 3.0};
  constexpr std::array visits{1.0, 0.7, 0.3};
  constexpr Time transit = 0.5;
  std::array<double, 3> queues{};
  std::array<Time, 3> responses{};
  double cycles = 0;
  for (int jobs = 1; jobs <= 5; ++jobs) {
    Time cycle = transit;
    for (std::size_t at = 0; at < 3; ++at)
      cycle += visits[at] * (responses[at] = services[at] * (1 + queues[at]));
    cycles = jobs / cycle;
    for (std::size_t at = 0; at < 3; ++at) queues[at] = cycles * visits[at] * responses[at];
  }
  const ModelRun run = run_to_steady_state(
      station("a", "jobs = 5\nservice = 1\ntransit = 0.5\nroutes = { b = 0.7, c = 0.3 }") +
          station("b", "service = 2\nroutes = { a = 1 }") + station("c", "service = 3\nroutes = { a = 1 }"),
      2);
  for (std::size_t at = 0; at < 3; ++at)
    expect_station(run, at, cycles * visits[at], cycles * visits[at] * services[at], responses[at]);
  EXPECT_EQ(to_text(value_at(run.results, "mean_response_time")), "null");
}

TEST(QueueingTheory, EachDistributionFollowsThePollaczekKhinchineFormula) {
  for (const auto& [distribution, squared_cv] :
       {std::pair("'fixed'", 0.0), std::pair("'uniform'", 1.0 / 3), std::pair("'gamma'\ncv = 0.5", 0.25),
        std::pair("'lognormal'\ncv = 1.2", 1.44)}) {
    SCOPED_TRACE(distribution);
    const ModelRun run = run_to_steady_state(
        station("desk", std::string("interarrival = 5\nservice = 2\ndistribution = ") + distribution), 5);
    expect_station(run, 0, 0.2, 0.4, 2 + 2 * 0.4 / (1 - 0.4) * (1 + squared_cv) / 2);
  }
}

}  // namespace
}  // namespace weft::test
