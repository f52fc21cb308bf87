// Events in order, which come and go at the back and are dropped from the front. They lie in pooled chunks,
// since memory from the C library comes a page fault at a time.
#pragma once

#include <cstddef>
#include <vector>

#include "chunk_pool.hpp"

namespace weft::detail {

/// Its chunks may go back to another pool than they came from. Any that it still has stay taken.
template <class Message>
class EventLog {
 public:
  [[nodiscard]] std::size_t size() const { return end_ - first_; }
  const Message& operator[](std::size_t index) const { return at(first_ + index); }

  void push_back(const Message& message, ChunkPool& pool) {
    if (end_ % per_chunk == 0) [[unlikely]] {
      chunks_.push_back(pool.take(Chunk::small));
      last_ = reinterpret_cast<Message*>(chunks_.back());
    }
    last_[end_++ % per_chunk] = message;
  }

  void drop_back(std::size_t count, ChunkPool& pool) {
    end_ -= count;
    for (; chunks_.size() > (end_ + per_chunk - 1) / per_chunk; chunks_.pop_back())
      pool.give_back(chunks_.back(), Chunk::small);
    if (!chunks_.empty()) last_ = reinterpret_cast<Message*>(chunks_.back());
  }

  void drop_front(std::size_t count, ChunkPool& pool) {
    first_ += count;
    if (first_ == end_) {
      first_ = 0;
      return drop_back(end_, pool);
    }
    const std::size_t spent = first_ / per_chunk;
    for (std::size_t chunk = 0; chunk < spent; ++chunk) pool.give_back(chunks_[chunk], Chunk::small);
    chunks_.erase(chunks_.begin(), chunks_.begin() + static_cast<std::ptrdiff_t>(spent));
    first_ -= spent * per_chunk;
    end_ -= spent * per_chunk;
  }

 private:
  static constexpr std::size_t per_chunk = Chunk::small / sizeof(Message);

  [[nodiscard]] const Message& at(std::size_t place) const {
    return reinterpret_cast<const Message*>(chunks_[place / per_chunk])[place % per_chunk];
  }

  Message* last_ = nullptr;  // The last chunk.
  std::size_t end_ = 0;
  std::size_t first_ = 0;
  std::vector<Chunk*> chunks_;
};

}  // namespace weft::detail
