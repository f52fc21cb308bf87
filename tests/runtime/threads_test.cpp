// Threads get as much stack as the caller, and a thread that the system refuses is handled cleanly.
#include <pthread.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#include <system_error>

#include "../../affinity/topology.hpp"
#include "../support/assembly.hpp"
#include "../support/child.hpp"
#include "../support/gate.hpp"
#include "../support/outcome.hpp"

namespace weft::test {
namespace {

constexpr std::size_t deep = 10 << 20;

[[gnu::noinline]] void use_deep_stack() {
  std::array<volatile char, deep> scratch;  // NOLINT(*-member-init)
  for (std::size_t at = deep; at > 0; at -= 4096) scratch[at - 1] = 1;
}

// Its handlers need little stack before time 2.
Scripted deepening() {
  return {[](State&, Ctx& ctx) { ctx.send(ctx.self(), 1, 0); },
          [](State&, Event, Ctx& ctx) {
            if (ctx.now() < 2) return ctx.send(ctx.self(), 2, 0);
            use_deep_stack();
          }};
}

void on_large_stack(std::function<void()> work) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, deep + (2 << 20));
  const auto call = [](void* function) -> void* {
    return (*static_cast<std::function<void()>*>(function))(), nullptr;
  };
  pthread_t thread{};
  ASSERT_EQ(pthread_create(&thread, &attributes, call, &work), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

// Sets the soft limit, or says that the hard one does not allow that.
bool set_limit(int resource, rlim_t value) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = value;
  return setrlimit(resource, &limit) == 0;
}

class Stacks : public InModes {};
WEFT_RUN_IN(Stacks, threaded_modes());

TEST_P(Stacks, AreAsLargeAsThatOfWhoeverCallsNow) {
  Sim sim(deepening(), config(2, 1));
  sim.run_until(1.5);
  on_large_stack([&] { EXPECT_EQ(sim.run().committed_events, 4U); });
}

TEST(UnlimitedStack, ReachesTheWorkers) {
  rlimit limit{};
  getrlimit(RLIMIT_STACK, &limit);
  if (is_sanitized || limit.rlim_max != RLIM_INFINITY) GTEST_SKIP();
  in_child([] {
    ASSERT_TRUE(set_limit(RLIMIT_STACK, RLIM_INFINITY));
    EXPECT_EQ(Sim(deepening(), {.lps = 4, .threads = 4}).run().committed_events, 8U);
  });
}

TEST(ReplicationStacks, AreAsLargeAsTheCallers) {
  if (detail::topology(0, Pin::none).workers < 2) GTEST_SKIP();
  on_large_stack([] {
    Gate another_has_run;
    const auto measure = [&, caller = pthread_self()](Sim& sim) {
      const Measurements events{{"events", sim.run().committed_events}};
      pthread_equal(pthread_self(), caller) != 0 ? another_has_run.wait() : another_has_run.open();
      return events;
    };
    EXPECT_EQ(replicate(deepening(), {.lps = 1, .threads = 2}, 2, measure).estimates.at("events").mean, 2);
  });
}

// Exits with 0 if the second worker's thread has taken a page fault for each page of the events that moved to
// it.
[[noreturn]] void move_events_on_two_nodes() {
  prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
  constexpr long events = 200'000;  // For each LP.
  std::atomic<long> faults = 0;
  const Scripted model{[](State&, Ctx& ctx) {
                         for (long event = 0; event < events; ++event) ctx.send(ctx.self(), 1 + event, 0);
                       },
                       [&](State&, Event, Ctx& ctx) {
                         rusage usage{};
                         getrusage(RUSAGE_THREAD, &usage);
                         if (ctx.self() == 1) faults = usage.ru_minflt;
                       }};
  Sim sim = assemble(model, {.lps = 2, .threads = 2, .pin = Pin::none}, {.chooses_workers = true});
  force(sim, {{.workers = 2, .speculates = true}});
  sim.run_until(1.5);
  const long pages = events * static_cast<long>(sizeof(detail::Header)) / sysconf(_SC_PAGESIZE);
  std::_Exit(faults >= pages ? 0 : 1);
}

// The machine is read once in a process, so this needs a new one.
TEST(MovedEvents, AreFirstTouchedByTheirNewWorkerOnAMachineWithSeveralNodes) {
  if (is_sanitized) GTEST_SKIP() << "the sanitizers touch memory themselves";
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT((setenv("HWLOC_SYNTHETIC", "numa:2 core:1 pu:1", 1), move_events_on_two_nodes()),
              testing::ExitedWithCode(0), "");
}

// Calls `work(allow)` in a process that cannot start a thread until `allow()`.
void without_threads(const std::function<void(const std::function<void()>&)>& work) {
  in_child([&] {
    constexpr uid_t nobody = 65534;  // The limit does not bind root.
    ASSERT_TRUE(geteuid() != 0 || setuid(nobody) == 0);
    rlimit before{};
    getrlimit(RLIMIT_NPROC, &before);
    ASSERT_TRUE(set_limit(RLIMIT_NPROC, 0));
    work([&] { set_limit(RLIMIT_NPROC, before.rlim_cur); });
  });
}

class RefusedThreads : public InModes {};
WEFT_RUN_IN(RefusedThreads, threaded_modes());

TEST_P(RefusedThreads, AreAnErrorThatChangesNothingUnlessWeftChoosesTheWorkerCount) {
  if (!can_fork) GTEST_SKIP();
  const Config settings = config(64, 0.1);
  const Result expected = Sim(hopping(4, 0.1), sequential(settings)).run_until(20);
  without_threads([&](const auto& allow) {
    Sim sim(hopping(4, 0.1), settings);
    if (settings.threads > 0) {
      EXPECT_THAT([&] { sim.run_until(20); },
                  testing::ThrowsMessage<std::system_error>(testing::HasSubstr("ulimit -u")));
      allow();
    }
    expect_same_result(sim.run_until(20), expected);
  });
}

TEST(RefusedThread, LeavesTheRunOnTheThreadsThatWereObtained) {
  if (!can_fork) GTEST_SKIP();
  const Config settings{.lps = 64, .threads = 7};
  const Result expected = Sim(hopping(4), sequential(settings)).run_until(30);
  without_threads([&](const auto& allow) {
    allow();
    Sim sim = assemble(hopping(4), settings, {.chooses_workers = true});
    force(sim, {{.workers = 3, .speculates = true}});
    sim.run_until(10);
    force(sim, {});
    const Result alone = sim.run_until(20);
    ASSERT_TRUE(set_limit(RLIMIT_NPROC, 0));
    force(sim, {{.workers = 7, .speculates = true}});
    const Result result = sim.run_until(30);
    expect_same_result(result, expected);
    for (unsigned id = 0; id < 7; ++id)
      EXPECT_EQ(result.workers[id].committed_events > alone.workers[id].committed_events, id < 3) << id;
  });
}

TEST(RefusedThread, LeavesAnAutomaticRunAndReplicationsToTheCaller) {
  if (!can_fork) GTEST_SKIP();
  const auto measure = [](Sim& sim) { return Measurements{{"events", sim.run_until(9).committed_events}}; };
  const auto mean = [&] {
    return replicate(hopping(2), {.lps = 8, .threads = 2}, 6, measure).estimates.at("events").mean;
  };
  const double expected = mean();
  without_threads([&](const auto& /*allow*/) {
    EXPECT_EQ(mean(), expected);
    const Result result = expect_sequential_outcome(hopping(16), {.lps = 4096}, scaled(10), [](Sim& sim) {
      force(sim, {{.workers = sim.config().threads, .speculates = true}, 1000});
    });
    EXPECT_EQ(result.workers.front().committed_events, result.committed_events);
  });
}

}  // namespace
}  // namespace weft::test
