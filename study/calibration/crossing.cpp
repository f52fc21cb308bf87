#include "crossing.hpp"

#include <array>
#include <atomic>
#include <future>

#include "../../affinity/cpus.hpp"
#include "../../base/blocked_signals.hpp"
#include "../../sched/events/envelope.hpp"
#include "../../sched/partition/outbox.hpp"
#include "../../sched/transport/inbox.hpp"
#include "../../sched/transport/port.hpp"

namespace weft::detail {
namespace {

constexpr Nanoseconds trial_length = 1'000'000;

double time_clock() {
  constexpr int reads = 256;
  const Nanoseconds start = wall_clock();
  for (int read = 1; read < reads; ++read) wall_clock();
  return static_cast<double>(wall_clock() - start) / reads;
}

// Tells one side that the other has exited, for whatever reason.
struct ExitNotifier {
  std::atomic<bool>& has_left;
  ~ExitNotifier() { has_left = true; }
};

struct alignas(2 * cache_line) PingPongSide {
  ParcelPool pool;
  Outbox outbox{2};
  Nanoseconds handling = 0;
  std::uint64_t received = 0;
  std::uint64_t seen = 0;  // Forces it to read what it receives.
};

}  // namespace

void on_two_cores(const std::function<void(unsigned side)>& job) {
  const CpuPlan plan = plan_cpus(2, Pin::compact);
  const auto pinned = [&](unsigned side) {
    try {
      if (!plan.cpus.empty()) bind_this_thread(plan.cpus[side]);
    } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): the other side waits for this one's job.
    }
    job(side);
  };
  // Neither starts unless both have a thread.
  std::array<std::future<void>, 2> sides;
  std::promise<void> start;
  for (const std::shared_future<void> started = start.get_future(); const unsigned side : {0U, 1U}) {
    const BlockedSignals inherited;
    sides[side] = std::async(std::launch::async, [&, side, started] {
      started.get();
      pinned(side);
    });
  }
  start.set_value();
  for (std::future<void>& side : sides) side.get();
}

// Each pass moves the line twice: to the side that writes it, and back to the side that polls.
double time_line() {
  struct alignas(2 * cache_line) SharedLine {
    std::atomic<int> passes{0};
  } line;
  constexpr int over = -1;
  double each = 0;
  on_two_cores([&](unsigned side) {
    Nanoseconds start = 0;
    for (int passes = static_cast<int>(side);; passes += 2) {
      for (int seen = 0; (seen = line.passes.load(std::memory_order_acquire)) != passes;) {
        if (seen == over) return;
      }
      if (passes == 2) start = wall_clock();
      if (passes % 64 == 4 && wall_clock() - start > trial_length) {
        each = static_cast<double>(wall_clock() - start) / (2 * (passes - 2));
        line.passes = over;
        return;
      }
      line.passes.store(passes + 1, std::memory_order_release);
    }
  });
  return each;
}

ParcelTimes time_parcel() {
  using EmptyEvent = Envelope<0>;
  const std::array inboxes{make_inbox(Inbox::moodycamel, 2), make_inbox(Inbox::moodycamel, 2)};
  std::array<PingPongSide, 2> sides;
  alignas(2 * cache_line) std::atomic<bool> has_left = false;
  Nanoseconds elapsed = 0;
  on_two_cores([&](unsigned side) {
    const ExitNotifier notifier{has_left};
    PingPongSide& own = sides[side];
    const auto pass = [&] {
      own.outbox.post(1 - side, EmptyEvent{});
      own.outbox.flush(never, own.pool,
                       [&](WorkerId to, ParcelPtr parcel) { inboxes[to]->push(side, std::move(parcel)); });
    };
    if (side == 1) pass();
    // The first parcel is not counted, because it includes waiting for the other thread, and allocating.
    for (Nanoseconds start = 0; !has_left;) {
      const Nanoseconds poll_start = wall_clock();
      ParcelPtr parcel = inboxes[side]->pop();
      if (!parcel) continue;
      for (const EmptyEvent& event : parcel->events<EmptyEvent>()) own.seen += event.target;
      own.pool.recycle(std::move(parcel));
      pass();
      const Nanoseconds passed = wall_clock();
      if (start == 0) {
        start = passed;
        continue;
      }
      own.handling += passed - poll_start;
      ++own.received;
      if (side == 1) continue;
      elapsed = passed - start;
      if (elapsed > trial_length) return;
    }
  });
  const double clock = time_clock();
  const auto received = static_cast<double>(sides[0].received);
  return {(static_cast<double>(sides[0].handling) / received - clock) / 2,
          static_cast<double>(elapsed) / received / 2 - clock / 2};
}

}  // namespace weft::detail
