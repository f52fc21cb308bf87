// A simulation does not disturb the rest of its process or its machine.
#include <sched.h>

#include <csignal>
#include <ctime>
#include <future>
#include <thread>

#include "../support/outcome.hpp"

namespace weft::test {
namespace {

cpu_set_t own_affinity() {
  cpu_set_t mask;
  sched_getaffinity(0, sizeof mask, &mask);
  return mask;
}

// Calls `work(cpu)` on a thread that may use only the last of this process's CPUs.
template <class Work>
void on_one_cpu(Work work) {
  std::jthread([&] {
    cpu_set_t mask = own_affinity();
    int cpu = CPU_SETSIZE - 1;
    while (!CPU_ISSET(cpu, &mask)) --cpu;
    CPU_ZERO(&mask);
    CPU_SET(cpu, &mask);
    ASSERT_EQ(sched_setaffinity(0, sizeof mask, &mask), 0);
    work(cpu);
  });
}

TEST(Hosting, EightWorkersOnOneCpuFinishThereAndSaySo) {
  on_one_cpu([](int cpu) {
    std::atomic<int> strays = 0;
    Config config = on_threads(8);
    config.lps = 512;
    const Scripted model = hopping(8, [&](Ctx& ctx) {
      strays += sched_getcpu() == cpu ? 0 : 1;
      return ctx.random().exponential(1);
    });
    const Result result = expect_sequential_outcome(model, config, 30);
    EXPECT_EQ(strays, 0);
    ASSERT_EQ(result.workers.size(), 8U);
    for (const WorkerResult& worker : result.workers) EXPECT_EQ(worker.cpu, cpu);
  });
}

TEST(Hosting, TheDefaultThreadCountKeepsWithinTheAffinityMask) {
  on_one_cpu([](int /*cpu*/) {
    Config config;
    config.lps = 64;
    EXPECT_EQ(Sim({}, config).run().workers.size(), 1U);
  });
}

TEST(Hosting, UnboundWorkersReportNoCpu) {
  Config config = on_threads(2);
  config.lps = 4;
  config.pin = Pin::none;
  for (const Config& unbound : {config, sequential(config)}) {
    for (const WorkerResult& worker : Sim(hopping(1), unbound).run_until(1).workers)
      EXPECT_EQ(worker.cpu, std::nullopt);
  }
}

TEST(Hosting, TwoSimulationsAtOnceAreIndependentAndLeaveTheCallerAsItWas) {
  const cpu_set_t affinity = own_affinity();
  const auto handler_of = [](int signal) {
    struct sigaction action{};
    sigaction(signal, nullptr, &action);
    return action.sa_handler;
  };
  const auto handlers = std::pair(handler_of(SIGINT), handler_of(SIGPIPE));
  const auto run = [](std::uint64_t seed) {
    Config config = on_threads(2);
    config.lps = 128;
    config.seed = seed;
    return expect_sequential_outcome(hopping(8), config, 30).checksum;
  };
  auto other = std::async(std::launch::async, run, 2);
  const std::uint64_t own = run(1);
  EXPECT_NE(own, other.get());
  const cpu_set_t afterwards = own_affinity();
  EXPECT_TRUE(CPU_EQUAL(&affinity, &afterwards));
  EXPECT_EQ(std::pair(handler_of(SIGINT), handler_of(SIGPIPE)), handlers);
}

bool is_blocked(int signal) {
  sigset_t mask;
  pthread_sigmask(SIG_SETMASK, nullptr, &mask);
  return sigismember(&mask, signal) == 1;
}

TEST(Hosting, WorkersBlockAsynchronousSignalsButNotThoseOfTheirOwnFaults) {
  const auto check = [caller = std::this_thread::get_id()] {
    const bool is_worker = std::this_thread::get_id() != caller;
    for (const int signal :
         {SIGHUP, SIGINT, SIGTERM, SIGUSR1, SIGALRM, SIGCHLD, SIGXCPU, SIGWINCH, SIGRTMIN + 1})
      EXPECT_EQ(is_blocked(signal), is_worker) << signal;
    for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL}) EXPECT_FALSE(is_blocked(signal)) << signal;
    return is_worker;
  };
  Sim sim({[&](State& state, Ctx&) { state.count = check() ? 1 : 0; }, {}}, {.lps = 2, .threads = 2});
  EXPECT_EQ(sim.state(1).count, 1);
  check();
  replicate(Scripted{}, {.lps = 1, .threads = 2}, 8,
            [&](Sim&) { return Measurements{{"on a worker", check()}}; });
}

TEST(Hosting, ASimulationCanBeMovedBetweenRuns) {
  Config config = on_threads(2);
  config.lps = 8;
  Sim first(hopping(2), config);
  first.run_until(3);
  Sim second({}, config);
  second.run();
  second = std::move(first);
  expect_same_result(second.run_until(6), Sim(hopping(2), config).run_until(6));
}

}  // namespace
}  // namespace weft::test
