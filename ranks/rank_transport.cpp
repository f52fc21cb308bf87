#include "rank_transport.hpp"

#include <cstdlib>
#include <thread>
#include <utility>

namespace weft::detail {

class RankTransport::RankPort final : public Port {
 public:
  RankPort(RankTransport& transport, WorkerId id)
      : transport_(transport), inner_(transport.inner_.port(id)), is_first_(id == 0) {}

  Nanoseconds now() override { return wall_clock(); }

  void send(WorkerId to, ParcelPtr parcel) override {
    if (to < transport_.settings_.threads) return inner_.send(to, std::move(parcel));
    parcel->to = static_cast<std::uint16_t>(to);
    is_first_ ? transport_.aggregator_.add(std::move(parcel)) : inner_.send(0, std::move(parcel));
  }

  // A worker calls this until it returns null. The network is polled once in each such series of calls.
  ParcelPtr receive() override {
    if (!is_first_) return inner_.receive();
    std::deque<ParcelPtr>& arrived = transport_.arrived_;
    if (arrived.empty() && !std::exchange(has_polled_, true)) transport_.poll_if_due();
    has_polled_ = has_polled_ && !arrived.empty();
    if (arrived.empty()) return nullptr;
    ParcelPtr parcel = std::move(arrived.front());
    arrived.pop_front();
    return parcel;
  }

  Stamp least_undelivered() override { return {}; }

  bool is_congested() override {
    if (transport_.has_given_up_) throw Ranks::PeerFailed();
    if (!transport_.is_congested_.load(std::memory_order_relaxed)) return false;
    std::this_thread::yield();  // The receiver may need this core.
    return true;
  }

 private:
  RankTransport& transport_;
  Port& inner_;
  bool is_first_;
  bool has_polled_ = false;
};

RankTransport::RankTransport(const Settings& settings, Platform& inner)
    : settings_(settings),
      inner_(inner),
      aggregator_(settings.ranks, settings.wire, settings.threads, settings.speculates,
                  [this](WorkerId to, ParcelPtr parcel) {
                    to == 0 ? arrived_.push_back(std::move(parcel))
                            : inner_.port(0).send(to, std::move(parcel));
                  }),
      relay_(settings.ranks, settings.wire, settings.threads),
      ports_(settings.threads) {}

RankTransport::~RankTransport() { settings_.ranks.listen(nullptr); }

// Each worker calls this for its own port, on its own thread.
Port& RankTransport::port(WorkerId worker) {
  if (!ports_[worker]) ports_[worker] = std::make_unique<RankPort>(*this, worker);
  return *ports_[worker];
}

void RankTransport::listen() {
  settings_.ranks.listen([this](unsigned from, std::string_view bytes) {
    in_.open(bytes);
    const auto topic = static_cast<Topic>(transfer_count(in_, 0));
    if (topic == Topic::parcels) return aggregator_.receive(from, in_);
    if (topic != Topic::interrupt) return relay_.receive(from, topic, in_);
    wants_interrupt_ = has_broadcast_interrupt_ = true;
  });
}

RankTransport::PollingScope::PollingScope(RankTransport& transport, const Participants* participants)
    : transport_(transport) {
  transport.is_polling_ = true;
  transport.has_broadcast_interrupt_ = false;
  transport.participants_ = participants;
  transport.is_congested_ = transport.has_given_up_ = false;
  if (participants == nullptr) return;
  transport.own_.clock = transport.others_clock_ = transport.published_clock_ =
      participants->launch.start().time;
  transport.aggregator_.begin(transport.own_.clock);
}

RankTransport::PollingScope::~PollingScope() {
  transport_.is_polling_ = false;
  transport_.participants_ = nullptr;
}

void RankTransport::sort_inbox() {
  while (ParcelPtr parcel = inner_.port(0).receive())
    parcel->to == 0 ? arrived_.push_back(std::move(parcel)) : aggregator_.add(std::move(parcel));
}

// A message over TCP costs as much as hundreds of events, whatever its length. So while the first worker has
// events, it spends at most a fifth of its time on the network.
void RankTransport::poll_if_due() {
  if (participants_ == nullptr) return is_polling_ ? pump() : sort_inbox();
  const Nanoseconds start = wall_clock();
  if (start < next_pump_) return sort_inbox();
  pump();
  constexpr Nanoseconds longest_pause = 1'000'000;
  const Nanoseconds end = wall_clock();
  next_pump_ = end + std::min(4 * (end - start), longest_pause);
  participants_->workers.front()->resume();
}

void RankTransport::note_idleness() {
  dispatch();
  next_pump_ = 0;
}

void RankTransport::dispatch() {
  sort_inbox();
  if (participants_ != nullptr) own_.clock = participants_->launch.clocks().slowest_but(settings_.threads, {});
  aggregator_.dispatch(own_);
  constexpr std::ptrdiff_t tolerance = 16 << 10;
  if (participants_ == nullptr || std::abs(aggregator_.memory() - metered_.total()) > tolerance)
    settings_.memory.update(metered_, {.heap = static_cast<std::size_t>(aggregator_.memory())});
}

void RankTransport::pump() {
  constexpr std::size_t most_undelivered = 2 << 20;
  Ranks& ranks = settings_.ranks;
  dispatch();
  const bool has_news = ranks.poll();
  const bool is_congested = ranks.undelivered() > most_undelivered;
  if (is_congested != is_congested_.load(std::memory_order_relaxed))
    is_congested_.store(is_congested, std::memory_order_relaxed);
  if (participants_ != nullptr) return follow_launch(has_news);
  if (ranks.has_peer_failed()) give_up();
  if (wants_interrupt_ && !std::exchange(has_broadcast_interrupt_, true)) broadcast_interrupt();
}

// A launch ends on all ranks when it ends on one, but `init` does not. So an interrupt of `init` is sent
// explicitly.
void RankTransport::broadcast_interrupt() {
  Ranks& ranks = settings_.ranks;
  for (unsigned rank = 0; rank < ranks.size(); ++rank) {
    if (rank != ranks.rank()) ranks.post(rank, {static_cast<char>(Topic::interrupt)});
  }
}

// A rank that has not reported for a long time has reached at least GVT.
void RankTransport::follow_launch(bool has_news) {
  if (settings_.ranks.is_awaited()) participants_->launch.finish(StopCause::other_rank);
  const Stamp& gvt = participants_->workers.front()->gvt();
  if (has_news) others_clock_ = aggregator_.others_progress().clock;
  if (const Time clock = std::max(others_clock_, gvt.time); clock != published_clock_)
    participants_->launch.clocks().publish(settings_.threads, published_clock_ = clock, {});
  aggregator_.forget_before(gvt);
}

void RankTransport::read_gauges() {
  own_ = {own_.clock};
  for (const auto& worker : participants_->workers) {
    const Gauges& gauges = worker->gauges();
    own_.committed += gauges.committed.load(std::memory_order_relaxed);
    own_.processed += gauges.processed.load(std::memory_order_relaxed);
    own_.rolled_back += gauges.rolled_back.load(std::memory_order_relaxed);
  }
}

}  // namespace weft::detail
