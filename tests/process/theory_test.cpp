// Simulated queues against the formulas of queueing theory. Every service time is exponential with a mean of 1.
#include <cmath>

#include "../support/seeds.hpp"
#include "stage.hpp"

namespace weft::test::processes {
namespace {

struct QueueingSystem {
  int servers = 1;
  std::array<double, 2> arrival_rates{};  // Of two classes. The first has priority.
  bool preempts = false;
  double mean_patience = for_ever;
};

// A preempted customer waits again, for the rest of its service.
Process queueing_customer(State& state, Env& env, const QueueingSystem& system, int kind) {
  const Time arrived = env.now();
  const Time patience =
      system.mean_patience < for_ever ? env.random().exponential(system.mean_patience) : for_ever;
  for (Time left = env.random().exponential(1); left > 0;) {
    const Claim claim = co_await env.acquire(
        state.resource, {.priority = kind, .preempt = system.preempts, .patience = patience});
    if (!claim) co_return;
    const Time began = env.now();
    left = co_await env.hold(left) ? 0 : left - (env.now() - began);
  }
  state.tallies[kind].add(env.now() - arrived);
}

// Each measurement must be within four standard errors of its expected value, and those must be small.
void expect_measurements(const QueueingSystem& system, const Measurements& expected) {
  constexpr std::size_t replications = 20;
  const Time warmup = 100;
  const Time end = warmup + scaled(10'000);
  const Stage stage{[&](State& state, Env& env) -> Process {
    state.resource = Resource(system.servers);
    while (co_await env.hold(env.random().exponential(1 / (system.arrival_rates[0] + system.arrival_rates[1]))))
      env.spawn(
          queueing_customer(state, env, system, static_cast<int>(env.random().weighted(system.arrival_rates))));
  }};
  const auto measure = [&](StageSimulation& simulation) {
    simulation.run_until(warmup);
    simulation.modify(0, [&](auto& state) { simulation.model().reset_statistics(state, warmup); });
    simulation.run_until(end);
    const State& state = simulation.state(0);
    const auto [capacity, in_use, queue, preempted] = state.resource.statistics();
    return Measurements{{"utilization", in_use.mean(end) / capacity},
                        {"queue length", queue.length.mean(end)},
                        {"wait", queue.wait.mean()},
                        {"lost", static_cast<double>(queue.abandoned) / (queue.abandoned + queue.wait.count())},
                        {"first class", state.tallies[0].mean()},
                        {"second class", state.tallies[1].mean()}};
  };
  const Replications results = replicate(Processes{stage}, {.lps = 1, .threads = 1}, replications, measure);
  for (const auto& [name, value] : expected) {
    const Estimate& estimate = results.estimates.at(name);
    const double tolerance = 4 * estimate.standard_deviation / std::sqrt(replications);
    EXPECT_NEAR(estimate.mean, value, tolerance) << name;
    EXPECT_LE(tolerance, (is_sanitized ? 0.25 : 0.08) * value) << name;
  }
}

double erlang_loss(int servers, double load) {
  double lost = 1;
  for (int server = 1; server <= servers; ++server) lost = load * lost / (server + load * lost);
  return lost;
}

TEST(QueueingTheory, SeveralServersMatchErlangsDelayFormula) {
  const double lost = erlang_loss(3, 2);
  const double wait = 3 * lost / (3 - 2 * (1 - lost)) / (3 - 2);
  expect_measurements({.servers = 3, .arrival_rates = {2, 0}},
                      {{"utilization", 2.0 / 3}, {"wait", wait}, {"queue length", 2 * wait}});
}

TEST(QueueingTheory, CustomersWhoDoNotWaitMatchErlangsLossFormula) {
  const double lost = erlang_loss(4, 3);
  expect_measurements({.servers = 4, .arrival_rates = {3, 0}, .mean_patience = 0},
                      {{"lost", lost}, {"utilization", 3 * (1 - lost) / 4}, {"queue length", 0}});
}

TEST(QueueingTheory, PrioritiesWithoutPreemptionMatchCobhamsFormula) {
  expect_measurements({.arrival_rates = {0.3, 0.4}}, {{"first class", 1 + 0.7 / (1 - 0.3)},
                                                      {"second class", 1 + 0.7 / (1 - 0.3) / (1 - 0.7)}});
}

TEST(QueueingTheory, PrioritiesWithPreemptionMatchThePreemptiveResumeFormula) {
  expect_measurements({.arrival_rates = {0.3, 0.4}, .preempts = true},
                      {{"first class", 1 / (1 - 0.3)}, {"second class", 1 / (1 - 0.3) / (1 - 0.7)}});
}

TEST(QueueingTheory, RenegingMatchesItsBirthAndDeathChain) {
  const double arrival_rate = 2.5;
  const double reneging_rate = 0.5;
  double weight = 1;
  double total = 1;
  double waiting = 0;
  for (int present = 1; present < 100; ++present) {
    weight *= arrival_rate / (std::min(present, 2) + std::max(present - 2, 0) * reneging_rate);
    total += weight;
    waiting += std::max(present - 2, 0) * weight;
  }
  expect_measurements(
      {.servers = 2, .arrival_rates = {arrival_rate, 0}, .mean_patience = 1 / reneging_rate},
      {{"queue length", waiting / total}, {"lost", reneging_rate * waiting / total / arrival_rate}});
}

}  // namespace
}  // namespace weft::test::processes
