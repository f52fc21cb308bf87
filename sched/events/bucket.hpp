// Unsorted events, held by value in a list of pooled chunks.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <new>
#include <span>

#include "../../base/cache_line.hpp"
#include "chunk_pool.hpp"
#include "envelope.hpp"

namespace weft::detail {

/// The earliest and the latest of a group of messages.
struct Bounds {
  const Header* least;
  const Header* greatest;

  void widen(auto messages) {
    for (const Header& message : messages) {
      if (before(message, *least)) least = &message;
      if (before(*greatest, message)) greatest = &message;
    }
  }
};

/// The list runs from the newest chunk to the oldest, so that adding a chunk touches no other. Chunks are
/// numbered from 1, the oldest, and the first few are small.
template <class Message>
class Bucket {
  struct LargeChunk : Chunk {
    Bounds older;  // The bounds of all older chunks. Set only in the chunks after the first `huge_chunks`.
  };

 public:
  /// The messages fill the end of a chunk, which keeps 32-byte ones within cache lines.
  static constexpr std::size_t per_small_chunk = (Chunk::small - sizeof(Chunk)) / sizeof(Message);
  static constexpr std::size_t per_large_chunk = (Chunk::large - sizeof(LargeChunk)) / sizeof(Message);

  [[nodiscard]] bool empty() const { return chunks_ == 0; }
  [[nodiscard]] std::size_t size() const {
    const std::size_t small = std::min(chunks_, small_chunks);
    return small * per_small_chunk + (chunks_ - small) * per_large_chunk -
           static_cast<std::size_t>(limit_ - cursor_);
  }

  /// Whether a pass over the bucket takes so long that it has to be interruptible.
  [[nodiscard]] bool is_huge() const { return chunks_ > huge_chunks; }

  /// The bucket must not be empty. For a huge bucket, this reads only the newest chunk.
  [[nodiscard]] Bounds bounds() const {
    const Header* const any = cursor_ - 1;
    Bounds bounds = is_huge() ? static_cast<LargeChunk*>(newest())->older : Bounds{any, any};
    const auto widen = [&](std::span<const Message> messages) { bounds.widen(messages); };
    is_huge() ? widen(std::span(places_in(newest(), chunks_).data(), cursor_)) : read(widen);
    return bounds;
  }

  /// Prefetches the first two chunks that `read` visits.
  [[gnu::always_inline]] void prefetch_start() const {
    if (empty()) return;
    prefetch(newest(), chunks_);
    prefetch(second_, chunks_ - 1);
  }

  /// Returns the slot for one more message.
  Message& append(ChunkPool& pool) {
    if (cursor_ == limit_) [[unlikely]] {
      extend(pool);
    }
    return *cursor_++;
  }

  void push(const Message& message, ChunkPool& pool) { append(pool) = message; }

  /// Returns a full chunk. The bucket must have at least two chunks.
  [[nodiscard]] std::span<const Message> sample() const { return places_in(second_, chunks_ - 1); }

  /// Calls `visit` with the messages of each chunk, from the newest chunk to the oldest.
  template <class Visit>
  void read(Visit visit) const {
    Chunk* chunk = newest();
    for (std::size_t number = chunks_; number > 0; --number, chunk = chunk->next) visit(open(chunk, number));
  }

  /// The same, but returns each chunk to the pool after its visit.
  template <class Visit>
  void drain(ChunkPool& pool, Visit visit) {
    const Bucket taken = std::exchange(*this, Bucket{});
    Chunk* chunk = taken.newest();
    for (std::size_t number = taken.chunks_; number > 0; --number) {
      visit(taken.open(chunk, number));
      pool.give_back(std::exchange(chunk, chunk->next), bytes_in(number));
    }
  }

  /// The same for only the newest chunk. The bucket must not be empty.
  template <class Visit>
  void drain_newest(ChunkPool& pool, Visit visit) {
    Chunk* const chunk = newest();
    visit(open(chunk, chunks_));
    second_ = chunk->after_next;
    cursor_ = limit_ = chunks_ > 1 ? std::to_address(places_in(chunk->next, chunks_ - 1).end()) : nullptr;
    pool.give_back(chunk, bytes_in(chunks_--));
  }

 private:
  static constexpr std::size_t small_chunks = 4;
  static constexpr std::size_t huge_chunks = 4096;  // Spreading these 16 MB takes about 5 ms.

  static std::size_t bytes_in(std::size_t number) {
    return number <= small_chunks ? Chunk::small : Chunk::large;
  }

  static std::span<Message> places_in(Chunk* chunk, std::size_t number) {
    auto* const end = reinterpret_cast<Message*>(reinterpret_cast<std::byte*>(chunk) + bytes_in(number));
    return {end - (number <= small_chunks ? per_small_chunk : per_large_chunk), end};
  }

  // GCC drops the call of a function that only prefetches, unless it is inlined first.
  [[gnu::always_inline]] static void prefetch(const Chunk* chunk, std::size_t number) {
    for (std::size_t offset = 0; chunk != nullptr && offset < bytes_in(number); offset += cache_line) {
      __builtin_prefetch(reinterpret_cast<const std::byte*>(chunk) + offset);
    }
  }

  [[nodiscard]] Chunk* newest() const {
    return empty() ? nullptr
                   : reinterpret_cast<Chunk*>(reinterpret_cast<std::byte*>(limit_) - bytes_in(chunks_));
  }

  std::span<const Message> open(Chunk* chunk, std::size_t number) const {
    prefetch(chunk->after_next, number - 2);
    const std::span<Message> places = places_in(chunk, number);
    return number == chunks_ ? std::span(places.data(), cursor_) : places;
  }

  [[gnu::noinline]] void extend(ChunkPool& pool) {
    Chunk* const previous = newest();
    const Chunk links{previous, second_};
    void* const place = pool.take(bytes_in(chunks_ + 1));
    Chunk* const chunk =
        chunks_ < huge_chunks ? new (place) Chunk(links) : new (place) LargeChunk{links, bounds()};
    ++chunks_;
    second_ = previous;
    const std::span<Message> places = places_in(chunk, chunks_);
    cursor_ = places.data();
    limit_ = cursor_ + places.size();
  }

  Message* cursor_ = nullptr;
  Message* limit_ = nullptr;
  Chunk* second_ = nullptr;  // The second newest chunk.
  std::size_t chunks_ = 0;
};

}  // namespace weft::detail
