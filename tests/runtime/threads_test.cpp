// Threads have the caller's stack, and one that the system refuses is no disaster.
#include <pthread.h>
#include <sys/resource.h>

#include <system_error>

#include "../../affinity/topology.hpp"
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

TEST_P(RefusedThreads, AreAnErrorThatChangesNothingUnlessWeftChoosesTheTeam) {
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

TEST(RefusedThread, LeavesAGrowingTeamAndReplicationsToTheCaller) {
  if (!can_fork) GTEST_SKIP();
  const auto measure = [](Sim& sim) { return Measurements{{"events", sim.run_until(9).committed_events}}; };
  const auto mean = [&] {
    return replicate(hopping(2), {.lps = 8, .threads = 2}, 6, measure).estimates.at("events").mean;
  };
  const double expected = mean();
  without_threads([&](const auto& /*allow*/) {
    EXPECT_EQ(mean(), expected);
    const Result result = expect_sequential_outcome(hopping(16), {.lps = 4096}, scaled(10));
    EXPECT_EQ(result.workers.front().committed_events, result.committed_events);
  });
}

}  // namespace
}  // namespace weft::test
