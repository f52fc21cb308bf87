// The effects of a handler: the events that it sent, its records, and a request to stop.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "../events/envelope.hpp"
#include "../events/ring.hpp"
#include "send_meter.hpp"

namespace weft::detail {

template <class Record>
struct Emitted {
  Stamp event;
  LpId lp;
  std::uint64_t entry;  ///< The position of the event in its worker's history.
  Record record;
};

/// How many events or records with containers a handler may produce between two calls of `Effects::watch_heap`.
/// Reading the clock is then cheap compared with allocating them.
inline constexpr unsigned heap_interval = 8;

/// Collects the effects of handlers.
template <class Message, class Record>
struct Effects {
  Ring<Message> sent;
  std::vector<Emitted<Record>> records;
  std::uint64_t entry = 0;
  bool wants_records = true;
  bool stop = false;
  bool is_refused = false;  ///< A send has thrown `TooManySends`, which the handler may have caught.
  /// An event at this time or later may be preceded by a message that is not yet in the pending set. It is
  /// `-never` after a burst of sends.
  Time earliest_unrouted = never;
  SendMeter* meter = nullptr;
  /// How many messages `sent` may hold before more memory is charged to the meter.
  std::uint64_t room = sent.capacity();
  std::size_t records_allowed = 0;  ///< How many more may be emitted before more memory is charged.
  bool has_burst = false;           ///< A burst has been charged in this batch, so the batch should end.

  /// Returns the message, so that its payload can be written in place. Copying a message that has just been
  /// assembled would stall on its stores.
  [[gnu::always_inline]] Message& send(const Header& header) {
    if (sent.size() >= room) [[unlikely]] {
      make_room();
    }
    Message& message = sent.append_reserved();
    static_cast<Header&>(message) = header;
    earliest_unrouted = std::min(earliest_unrouted, header.time);
    return message;
  }

  void add_record(const Stamp& event, LpId lp, Record&& record) {
    if (records_allowed-- == 0) [[unlikely]] {
      book_records();
    }
    records.push_back({event, lp, entry, std::move(record)});
  }

  /// Call it before a batch. Each record is counted twice, since committing makes a sorted copy.
  void allow_records() {
    constexpr std::size_t bytes_per_record = 2 * sizeof(Emitted<Record>) + sizeof(void*);
    records_allowed = meter->increment_bytes() / bytes_per_record;
  }

  /// Returns the number of events or records until the next call. It is 1 if they take long to make, since they
  /// are then probably large.
  [[gnu::cold, gnu::noinline]] unsigned watch_heap() {
    const SendMeter::Heap heap = meter != nullptr ? meter->measure_heap() : SendMeter::Heap::measured_recently;
    if (heap == SendMeter::Heap::grown) note_burst();
    return heap == SendMeter::Heap::measured_recently ? heap_interval : 1;
  }

  /// Takes the sends from `first` on out of `sent`, without copying them.
  Ring<Message> split_off(std::uint64_t first) {
    Ring<Message> burst = sent.split_off(first);
    room = std::min(room, sent.capacity());
    return burst;
  }

  /// The messages before `position` can no longer be cancelled.
  void forget_sent_before(std::uint64_t position) {
    sent.drop_and_contract(position);
    room = std::min(room, sent.capacity());
  }

  void shrink() {
    sent.shrink();
    room = std::min(room, sent.capacity());
  }

 private:
  // Any earlier burst was routed before this handler began. So at a second call, this handler alone has filled
  // an increment, and it is stopped if memory is exhausted.
  void note_burst() {
    has_burst = true;
    if (std::exchange(earliest_unrouted, -never) == -never && meter->is_exhausted()) {
      stop = is_refused = true;
      meter->refuse();
    }
  }

  [[gnu::cold, gnu::noinline]] void book_records() {
    records_allowed = 0;
    if (meter == nullptr) return;
    allow_records();
    note_burst();
    meter->book_records();
  }

  [[gnu::cold, gnu::noinline]] void make_room() {
    const bool is_burst = meter != nullptr && room >= meter->increment();
    if (is_burst) {
      note_burst();
      meter->book_sends();
    }
    const std::uint64_t more = is_burst ? room + meter->increment() : 2 * room;
    sent.reserve(more);
    room = more;
  }
};

}  // namespace weft::detail
