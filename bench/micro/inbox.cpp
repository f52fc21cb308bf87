// Two threads send each other batches of events. Compares Weft's parcels with queues of single events.
#include "../../sched/transport/inbox.hpp"

#include <benchmark/benchmark.h>

#include <array>
#include <deque>
#include <mutex>
#include <thread>

#include "../../sched/events/envelope.hpp"
#include "../../sched/partition/outbox.hpp"
#include "../../sched/transport/moodycamel.hpp"

namespace {

using weft::detail::WorkerId;
using InboxEvent = weft::detail::Envelope<0>;

template <weft::Inbox Kind>
struct Parcels {
  void send(WorkerId from, std::size_t count) {
    for (std::size_t sent = 0; sent < count; ++sent) sides[from].outbox.post(1 - from, InboxEvent{});
    sides[from].outbox.flush(weft::detail::never, sides[from].pool,
                             [&](WorkerId to, auto parcel) { sides[to].inbox->push(from, std::move(parcel)); });
  }
  std::size_t receive(WorkerId self) {
    weft::detail::ParcelPtr parcel = sides[self].inbox->pop();
    if (!parcel) return 0;
    const auto events = parcel->events<InboxEvent>();
    for (InboxEvent event : events) benchmark::DoNotOptimize(event);
    sides[self].pool.recycle(std::move(parcel));
    return events.size();
  }

  struct alignas(128) Side {
    weft::detail::ParcelPool pool;
    weft::detail::Outbox outbox{2};
    std::unique_ptr<weft::detail::ParcelQueue> inbox = weft::detail::make_inbox(Kind, 2);
  };
  std::array<Side, 2> sides;
};

struct SingleEvents {
  void send(WorkerId from, std::size_t count) {
    for (std::size_t sent = 0; sent < count; ++sent)
      sides[1 - from].queue.enqueue(sides[1 - from].token, InboxEvent{});
  }
  std::size_t receive(WorkerId self) {
    InboxEvent event{};
    return sides[self].queue.try_dequeue(event) ? 1 : 0;
  }

  struct alignas(128) Side {
    moodycamel::ConcurrentQueue<InboxEvent> queue;
    moodycamel::ProducerToken token{queue};
  };
  std::array<Side, 2> sides;
};

struct LockedDeque {
  void send(WorkerId from, std::size_t count) {
    for (std::size_t sent = 0; sent < count; ++sent) {
      const std::scoped_lock lock(sides[1 - from].mutex);
      sides[1 - from].queue.emplace_back();
    }
  }
  std::size_t receive(WorkerId self) {
    const std::scoped_lock lock(sides[self].mutex);
    const std::size_t count = sides[self].queue.size();
    for (InboxEvent event : sides[self].queue) benchmark::DoNotOptimize(event);
    sides[self].queue.clear();
    return count;
  }

  struct alignas(128) Side {
    std::mutex mutex;
    std::deque<InboxEvent> queue;
  };
  std::array<Side, 2> sides;
};

template <class Transport>
void exchange(benchmark::State& state) {
  const auto batch = static_cast<std::size_t>(state.range(0));
  const std::size_t batches = 200'000 / batch;
  Transport transport;
  const auto send_and_receive = [&](WorkerId self) {
    std::size_t received = 0;
    for (std::size_t round = 1; round <= batches; ++round) {
      transport.send(self, batch);
      const std::size_t lead = round == batches ? 0 : 1;
      while (received + lead * batch < round * batch) received += transport.receive(self);
    }
  };
  for ([[maybe_unused]] auto iteration : state) {
    const std::jthread peer(send_and_receive, 1);
    send_and_receive(0);
  }
  state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(2 * batches * batch));
}

BENCHMARK(exchange<Parcels<weft::Inbox::moodycamel>>)->Arg(1)->Arg(64)->UseRealTime();
BENCHMARK(exchange<Parcels<weft::Inbox::tbb>>)->Arg(1)->Arg(64)->UseRealTime();
BENCHMARK(exchange<SingleEvents>)->Arg(64)->UseRealTime();
BENCHMARK(exchange<LockedDeque>)->Arg(64)->UseRealTime();

}  // namespace
