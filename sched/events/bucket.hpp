// Unsorted events, held by value in a list of pooled chunks.
#pragma once

#include <cstddef>
#include <new>
#include <span>
#include <vector>

#include "weft/gvt/cache_line.hpp"
#include "weft/sched/events/pages.hpp"

namespace weft::detail {

/// Hands out chunks, the most recently returned first, because that one is still in the cache.
class ChunkPool {
 public:
  static constexpr std::size_t chunk_size = 1024;

  struct Chunk {
    Chunk* next;
    Chunk* after_next;  ///< For prefetching: one chunk is read faster than the next can come from memory.
  };

  Chunk* take() {
    ++in_use_;
    if (free_ == nullptr) [[unlikely]] {
      return carve();
    }
    return std::exchange(free_, free_->next);
  }

  void give_back(Chunk* chunk) {
    --in_use_;
    chunk->next = std::exchange(free_, chunk);
  }

  [[nodiscard]] std::size_t memory() const { return in_use_ * chunk_size; }

 private:
  Chunk* carve();

  Chunk* free_ = nullptr;
  std::size_t in_use_ = 0;
  std::vector<Pages> slabs_;
  std::size_t carved_ = 0;  // Bytes of the last slab.
};

/// The list runs from the newest chunk to the oldest, so that adding a chunk touches no other.
template <class Message>
class Bucket {
 public:
  /// The messages fill the end of a chunk, which keeps 32-byte ones within cache lines.
  static constexpr std::size_t per_chunk = (ChunkPool::chunk_size - sizeof(ChunkPool::Chunk)) / sizeof(Message);

  [[nodiscard]] bool empty() const { return chunks_ == 0; }
  [[nodiscard]] std::size_t size() const {
    return chunks_ * per_chunk - static_cast<std::size_t>(limit_ - cursor_);
  }

  /// Fetches the chunks that reading starts with.
  void prefetch_start() const {
    if (empty()) return;
    prefetch(newest());
    prefetch(second_);
  }

  /// Makes room for one more.
  Message& append(ChunkPool& pool) {
    if (cursor_ == limit_) [[unlikely]] {
      extend(pool);
    }
    return *cursor_++;
  }

  void push(const Message& message, ChunkPool& pool) { append(pool) = message; }

  /// A full chunk. There must be two.
  [[nodiscard]] std::span<const Message> sample() const { return {end_of(second_) - per_chunk, per_chunk}; }

  /// Shows `visit` the messages, a chunk at a time, from the newest chunk to the oldest.
  template <class Visit>
  void read(Visit visit) const {
    for (Chunk* chunk = newest(); chunk != nullptr; chunk = chunk->next) visit(open(chunk));
  }

  /// The same, but gives each chunk back once it has been seen.
  template <class Visit>
  void drain(ChunkPool& pool, Visit visit) {
    const Bucket taken = std::exchange(*this, Bucket{});
    for (Chunk* chunk = taken.newest(); chunk != nullptr;) {
      visit(taken.open(chunk));
      pool.give_back(std::exchange(chunk, chunk->next));
    }
  }

 private:
  using Chunk = ChunkPool::Chunk;

  static Message* end_of(Chunk* chunk) {
    return reinterpret_cast<Message*>(reinterpret_cast<std::byte*>(chunk) + ChunkPool::chunk_size);
  }

  static void prefetch(const Chunk* chunk) {
    for (std::size_t offset = 0; chunk != nullptr && offset < ChunkPool::chunk_size; offset += cache_line) {
      __builtin_prefetch(reinterpret_cast<const std::byte*>(chunk) + offset);
    }
  }

  [[nodiscard]] Chunk* newest() const {
    return empty() ? nullptr
                   : reinterpret_cast<Chunk*>(reinterpret_cast<std::byte*>(limit_) - ChunkPool::chunk_size);
  }

  std::span<const Message> open(Chunk* chunk) const {
    prefetch(chunk->after_next);
    return {end_of(chunk) - per_chunk, end_of(chunk) == limit_ ? cursor_ : end_of(chunk)};
  }

  [[gnu::noinline]] void extend(ChunkPool& pool) {
    auto* const chunk = new (pool.take()) Chunk{newest(), second_};
    second_ = newest();
    ++chunks_;
    limit_ = end_of(chunk);
    cursor_ = limit_ - per_chunk;
  }

  Message* cursor_ = nullptr;
  Message* limit_ = nullptr;
  Chunk* second_ = nullptr;  // The newest but one.
  std::size_t chunks_ = 0;
};

}  // namespace weft::detail
