// The resource for event-style models.
#include <algorithm>
#include <sstream>
#include <tuple>

#include <weft/checkpoint.hpp>
#include "../support/modes.hpp"
#include "stage.hpp"

namespace weft::test::processes {
namespace {

// The rules as the manual states them, on plain lists.
struct PlainResource {
  struct Request {
    int priority;
    int job;
    int amount;
    bool preempts;

    friend auto operator<=>(const Request&, const Request&) = default;
  };

  // Each change is a job, which is negative if it was preempted.
  std::vector<int> changes() {
    std::vector<int> jobs;
    for (std::ranges::sort(waiting); !waiting.empty();) {
      std::ranges::sort(holders);
      const Request first = waiting.front();
      int free = capacity;
      int preemptible = 0;
      for (const Request& holder : holders) {
        free -= holder.amount;
        if (first.preempts && holder.priority > first.priority) preemptible += holder.amount;
      }
      if (first.amount > free + preemptible) break;
      jobs.push_back(first.amount <= free ? first.job : -holders.back().job);
      if (first.amount <= free) {
        holders.push_back(first);
        waiting.erase(waiting.begin());
      } else {
        holders.pop_back();
      }
    }
    return jobs;
  }

  static std::optional<int> remove(std::vector<Request>& list, int job) {
    const bool was_there = std::erase_if(list, [&](const Request& request) { return request.job == job; }) > 0;
    return was_there ? std::optional(job) : std::nullopt;
  }

  int capacity;
  std::vector<Request> waiting{};
  std::vector<Request> holders{};
};

TEST(ResourceQueues, RandomRequestsFollowTheDocumentedRules) {
  for_seeds(100, [](std::uint64_t seed) {
    Random random(seed);
    PlainResource plain{1 + random.below(12)};
    ResourceQueue<int> queue(plain.capacity);
    std::vector<RequestId> ids{RequestId()};
    for (Time now = 0; now < 300; ++now) {
      const int job = static_cast<int>(ids.size() - 1 - random.below(std::min<std::size_t>(ids.size(), 16)));
      const int action = random.below(4);
      bool would_grant = false;
      if (action == 0) {
        const PlainResource::Request request{random.below(4), static_cast<int>(ids.size()),
                                             1 + random.below(std::min(plain.capacity, 4)),
                                             random.bernoulli(0.5)};
        would_grant = queue.would_grant({request.amount, request.priority, request.preempts});
        ids.push_back(queue.request(now, request.job, {request.amount, request.priority, request.preempts}));
        plain.waiting.push_back(request);
      } else if (action == 1) {
        ASSERT_EQ(queue.abandon(now, ids[job]), PlainResource::remove(plain.waiting, job));
      } else {
        ASSERT_EQ(queue.release(now, ids[job]), PlainResource::remove(plain.holders, job));
      }
      std::vector<int> changes;
      while (const auto change = queue.next_change(now))
        changes.push_back(change->granted ? change->job : -change->job);
      ASSERT_EQ(changes, plain.changes());
      ASSERT_EQ(queue.queue_length(), plain.waiting.size());
      ASSERT_TRUE(action != 0 ||
                  would_grant == (std::ranges::count(changes, static_cast<int>(ids.size() - 1)) == 1));
    }
  });
}

TEST(ResourceQueues, ABadArgumentChangesNothing) {
  ResourceQueue<int> queue(2);
  const RequestId id = queue.request(5, 7);
  const ResourceQueue<int> before = queue;
  EXPECT_THROW(queue.request(6, 8, {.amount = 3}), std::invalid_argument);
  EXPECT_THROW(queue.request(4, 8), std::invalid_argument);
  EXPECT_THROW(queue.abandon(for_ever, id), std::invalid_argument);
  EXPECT_THROW(std::ignore = queue.job(RequestId()), std::invalid_argument);
  EXPECT_TRUE(queue == before);
  EXPECT_EQ(queue.job(id), 7);
}

// Jobs move from LP to LP when they have been served, have been preempted or have lost patience.
struct Clinics {
  struct Event {
    enum class Kind { arrival, deadline, end_of_service } kind = Kind::arrival;
    RequestId request{};
  };
  struct State {
    ResourceQueue<Time> doctors{2};
    Tally stay;
  };

  static void init(State& /*state*/, Context<Clinics>& ctx) {
    for (int job = 0; job < 4; ++job) ctx.send(ctx.self(), 0, {});
  }

  static void handle(State& state, const Event& event, Context<Clinics>& ctx) {
    const auto leave = [&](std::optional<Time> arrived) {
      if (!arrived) return;
      state.stay.add(ctx.now() - *arrived);
      ctx.send(ctx.random().below(ctx.lp_count()), 0.1, {});
    };
    if (event.kind == Event::Kind::arrival) {
      const RequestId id = state.doctors.request(ctx.now(), ctx.now(), {1, ctx.random().below(3), true});
      ctx.start_timer(1, {Event::Kind::deadline, id});
    }
    if (event.kind == Event::Kind::deadline) leave(state.doctors.abandon(ctx.now(), event.request));
    if (event.kind == Event::Kind::end_of_service) leave(state.doctors.release(ctx.now(), event.request));
    while (const auto change = state.doctors.next_change(ctx.now())) {
      if (change->granted) {
        ctx.send(ctx.self(), ctx.random().exponential(1), {Event::Kind::end_of_service, change->request});
      } else {
        leave(change->job);
      }
    }
  }
};

TEST(ResourceQueues, SurviveRollbacksAndCheckpoints) {
  Simulation expected(Clinics{}, sequential({.lps = 8}));
  expected.run_until(60);

  const Config config = erratic({.lps = 8, .threads = 3});
  Simulation first_half(Clinics{}, config);
  EXPECT_GT(first_half.run_until(30).rollbacks, 0);
  std::stringstream checkpoint;
  save(first_half, checkpoint);
  Simulation resumed = load(Clinics{}, config, checkpoint);
  resumed.run_until(60);

  for (LpId lp = 0; lp < config.lps; ++lp) {
    EXPECT_TRUE(resumed.state(lp).doctors == expected.state(lp).doctors);
    EXPECT_EQ(resumed.state(lp).stay, expected.state(lp).stay);
    EXPECT_GT(expected.state(lp).doctors.statistics().preempted, 0);
    EXPECT_GT(expected.state(lp).doctors.statistics().queue.abandoned, 0);
  }
}

}  // namespace
}  // namespace weft::test::processes
