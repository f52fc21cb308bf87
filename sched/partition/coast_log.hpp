// The events that a worker has handled, kept for coasting forward from a saved state.
//
// All the LPs of a worker share one log, which is written sequentially and so causes no cache misses. Each
// record links to the previous record of its LP. Records stay after their events have committed, until the log
// drops its oldest ones.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <deque>

#include "../events/chunk_pool.hpp"
#include "../events/envelope.hpp"
#include "../transport/port.hpp"

namespace weft::detail {

template <class Packer>
class CoastLog {
 public:
  using Message = typename Packer::Message;

  /// The parts of an event that can affect its LP's state.
  struct Record {
    Time time;
    std::uint64_t tiebreak;
    LpId sender;
    std::uint32_t previous : 31;  ///< A link to the LP's previous record, encoded by the caller.
    std::uint32_t owns_box : 1;
    [[no_unique_address]] std::array<std::byte, Packer::payload_size> payload;

    [[nodiscard]] Message event_for(LpId target) const {
      Message event;
      static_cast<Header&>(event) = {time, tiebreak, sender, target, serial_of(0, Kind::event)};
      if constexpr (Packer::payload_size > 0) event.payload = payload;
      return event;
    }
  };
  static constexpr std::size_t bytes_per_event = sizeof(Record) + Packer::box_size;

  CoastLog(std::size_t slack, Clock& clock) : slack_(slack), clock_(clock) {}
  CoastLog(const CoastLog&) = delete;
  CoastLog& operator=(const CoastLog&) = delete;
  ~CoastLog() { drop_before(head_, Packer::dispose); }

  /// The position that the next record gets. Positions never repeat, and 0 is never used.
  [[nodiscard]] std::uint64_t head() const { return head_; }
  /// The records before this position have been dropped. It is never 0.
  [[nodiscard]] std::uint64_t tail() const { return tail_; }

  Record& operator[](std::uint64_t position) const {
    return chunks_[position / per_chunk - first_chunk_][position % per_chunk];
  }

  [[gnu::always_inline]] void append(const Message& event, std::uint32_t previous) {
    if (cursor_ == chunk_end_) [[unlikely]] {
      add_chunk();
    }
    __builtin_prefetch(reinterpret_cast<const char*>(cursor_) + prefetch_distance, 1);
    Record& record = *::new (cursor_++) Record;
    record.time = event.time;
    record.tiebreak = event.tiebreak;
    record.sender = event.sender;
    record.previous = previous;
    record.owns_box = 0;
    if constexpr (Packer::payload_size > 0) record.payload = event.payload;
    ++head_;
  }

  /// The event at `position` has committed, so the log now owns its box, if it has one.
  void adopt_box([[maybe_unused]] std::uint64_t position) {
    if constexpr (Packer::box_size > 0) (*this)[position].owns_box = 1;
  }

  /// Passes each dropped event whose box the log owns to `dispose`.
  void drop_before(std::uint64_t position, [[maybe_unused]] auto dispose) {
    if constexpr (Packer::box_size > 0) {
      for (; tail_ < position; ++tail_) {
        if (const Record& record = (*this)[tail_]; record.owns_box != 0) dispose(record.event_for(0));
      }
    }
    tail_ = std::max(tail_, position);
    for (; first_chunk_ < tail_ / per_chunk; ++first_chunk_, chunks_.pop_front())
      pool_.give_back(reinterpret_cast<Chunk*>(chunks_.front()), Chunk::large);
  }

  /// Drops every record, and gives the memory back to the system.
  void clear(auto dispose) {
    drop_before(head_, dispose);
    chunks_.clear();
    most_chunks_ = 0;
    growing_ = 0;
    pool_ = ChunkPool(slack_);
    first_chunk_ = head_ / per_chunk + 1;
    tail_ = head_ = first_chunk_ * per_chunk;
    cursor_ = chunk_end_ = nullptr;
  }

  [[nodiscard]] std::size_t pages() const { return pool_.memory(); }
  [[nodiscard]] std::size_t boxes() const { return (head_ - tail_) * Packer::box_size; }

  /// The measured time for getting one byte of new memory, in nanoseconds. It ranges from 0.05 with huge pages,
  /// to 2 in a virtual machine whose host has to provide the pages first. While the log is short, the result is
  /// close to an assumed value.
  [[nodiscard]] double time_per_fresh_byte() const {
    constexpr double assumed_time = 0.5;
    constexpr double assumed_bytes = 1 << 20;
    return (assumed_time * assumed_bytes + static_cast<double>(growing_)) /
           (assumed_bytes + static_cast<double>(most_chunks_ * Chunk::large));
  }

 private:
  static constexpr std::uint64_t per_chunk = Chunk::large / sizeof(Record);
  static constexpr std::size_t prefetch_distance = 256;  // A long log has left the cache when it is reused.

  [[gnu::noinline]] void add_chunk() {
    pool_.trim();
    const bool is_fresh = chunks_.size() == most_chunks_;
    const Nanoseconds start = is_fresh ? clock_.stopwatch() : 0;
    chunks_.push_back(reinterpret_cast<Record*>(pool_.take(Chunk::large)));
    if (is_fresh) {
      std::memset(static_cast<void*>(chunks_.back()), 0, Chunk::large);
      growing_ += clock_.stopwatch() - start;
      ++most_chunks_;
    }
    cursor_ = chunks_.back();
    chunk_end_ = cursor_ + per_chunk;
  }

  Record* cursor_ = nullptr;
  Record* chunk_end_ = nullptr;
  std::uint64_t head_ = per_chunk;
  std::uint64_t tail_ = per_chunk;
  std::uint64_t first_chunk_ = 1;
  std::deque<Record*> chunks_;
  std::size_t most_chunks_ = 0;  // The most chunks that the log has held at one time.
  Nanoseconds growing_ = 0;      // The time for getting and touching those chunks.
  std::size_t slack_;
  Clock& clock_;
  ChunkPool pool_{slack_};
};

}  // namespace weft::detail
