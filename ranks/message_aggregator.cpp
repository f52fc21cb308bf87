#include "message_aggregator.hpp"

#include <algorithm>
#include <utility>

namespace weft::detail {
namespace {

// Longer messages would only keep their receivers waiting.
constexpr std::size_t full_message = 32 << 10;

// The worker numbers in it are those of rank 0.
struct ParcelHead {
  Label label;
  WorkerId to;
  Parcel::Content content;
};

}  // namespace

MessageAggregator::MessageAggregator(Ranks& ranks, Wire& wire, WorkerId threads, bool speculates,
                                     Arrival arrival)
    : ranks_(ranks),
      wire_(wire),
      threads_(threads),
      workers_(threads * ranks.size()),
      first_(threads * ranks.rank()),
      message_bytes_(wire.message_bytes()),
      has_plain_events_(wire.has_plain_events()),
      speculates_(speculates),
      arrival_(std::move(arrival)),
      routes_(ranks.size()),
      contents_(ParcelPool::largest_contents / sizeof(std::uint64_t)) {}

void MessageAggregator::begin(Time start) {
  for (Route& route : routes_) route.told = route.heard.clock = start;
  own_.clock = start;
}

void MessageAggregator::add(ParcelPtr parcel) {
  ParcelHead head{parcel->label, (parcel->to + first_) % workers_, parcel->content};
  head.label.from += first_;
  const unsigned rank = head.to / threads_;
  Encoder& out = routes_[rank].out;
  if (out.position() == 0) {
    ranks_with_parcels_.push_back(rank);
    out.count(static_cast<unsigned>(Topic::parcels));
  }
  out.count(parcel->size);
  transfer_bytes(out, head);
  if (has_plain_events_ || parcel->content != Parcel::Content::events) {
    out.bytes(parcel->bytes(), parcel->size);
  } else {
    for (std::size_t offset = 0; offset < parcel->size; offset += message_bytes_) {
      Header& message = *reinterpret_cast<Header*>(parcel->bytes() + offset);
      transfer_bytes(out, message);
      if (!message.is_anti()) wire_.write_event(message, out);
    }
  }
  pool_.recycle(std::move(parcel));
  if (out.position() >= full_message) send(rank);
}

void MessageAggregator::dispatch(const RankProgress& own) {
  own_ = own;
  for (const unsigned rank : ranks_with_parcels_) {
    if (routes_[rank].out.position() > 0) send(rank);
  }
  ranks_with_parcels_.clear();
  do {
    next_to_tell_ = (next_to_tell_ + 1) % ranks_.size();
  } while (next_to_tell_ == ranks_.rank());
  if (routes_[next_to_tell_].told == own.clock) return;
  routes_[next_to_tell_].out.count(static_cast<unsigned>(Topic::parcels));
  send(next_to_tell_);
}

void MessageAggregator::send(unsigned to) {
  Route& route = routes_[to];
  route.out.count(0);
  transfer_bytes(route.out, own_);
  route.told = own_.clock;
  ranks_.post(to, route.out.take());
}

void MessageAggregator::receive(unsigned from, Decoder& in) {
  auto* const contents = reinterpret_cast<std::byte*>(contents_.data());
  while (const std::size_t size = transfer_count(in, 0, ParcelPool::largest_contents)) {
    ParcelHead head{};
    transfer_bytes(in, head);
    if (has_plain_events_ || head.content != Parcel::Content::events) {
      in.bytes(contents, size);
    } else {
      for (std::size_t offset = 0; offset < size; offset += message_bytes_)
        read_event(*reinterpret_cast<Header*>(contents + offset), in);
    }
    ParcelPtr parcel = pool_.wrap(head.content, {contents, size});
    parcel->label = head.label;
    parcel->label.from = (head.label.from + workers_ - first_) % workers_;
    arrival_(head.to - first_, std::move(parcel));
  }
  transfer_bytes(in, routes_[from].heard);
}

void MessageAggregator::read_event(Header& message, Decoder& in) {
  transfer_bytes(in, message);
  const Identity identity{stamp_of(message), message.target};
  char* const payload = reinterpret_cast<char*>(&message) + sizeof(Header);
  const std::size_t size = message_bytes_ - sizeof(Header);
  if (message.is_anti()) {
    payloads_.at(identity).copy(payload, size);
    payloads_.erase(identity);
    return;
  }
  wire_.read_event(message, in);
  if (speculates_) payloads_[identity].assign(payload, size);
}

void MessageAggregator::forget_before(const Stamp& gvt) {
  if (payloads_.size() < 2 * payloads_kept_ + 256) return;
  std::erase_if(payloads_, [&](const auto& entry) { return before(entry.first.stamp, gvt); });
  payloads_kept_ = payloads_.size();
}

RankProgress MessageAggregator::others_progress() const {
  RankProgress all{never};
  for (unsigned rank = 0; rank < routes_.size(); ++rank) {
    if (rank == ranks_.rank()) continue;
    const RankProgress& heard = routes_[rank].heard;
    all = {std::min(all.clock, heard.clock), all.committed + heard.committed, all.processed + heard.processed,
           all.rolled_back + heard.rolled_back};
  }
  return all;
}

std::ptrdiff_t MessageAggregator::memory() const {
  constexpr std::size_t for_each_payload = sizeof(Identity) + sizeof(std::string) + 4 * sizeof(void*);
  return pool_.memory() + static_cast<std::ptrdiff_t>(payloads_.size() * for_each_payload);
}

}  // namespace weft::detail
