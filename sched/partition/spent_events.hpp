// Committed events that own memory, and are waiting to be destroyed.
//
// Events commit in bursts. Freeing a whole burst would overflow the allocator's cache for this thread, and send
// each block back to the thread that allocated it, under a lock. So one event is freed for each event handled,
// and its block is reused at once by that handler's sends.
#pragma once

#include <cstddef>
#include <vector>

namespace weft::detail {

template <class Packer>
class SpentEvents {
 public:
  using Message = typename Packer::Message;

  SpentEvents() = default;
  SpentEvents(const SpentEvents&) = delete;
  SpentEvents& operator=(const SpentEvents&) = delete;
  ~SpentEvents() { destroy_all(); }

  void add([[maybe_unused]] const Message& event) {
    if constexpr (Packer::box_size > 0) events_.push_back(&Packer::unpack(event));
  }

  void destroy_one() {
    if constexpr (Packer::box_size > 0) {
      if (events_.empty()) return;
      delete events_.back();
      events_.pop_back();
      if (!events_.empty()) __builtin_prefetch(events_.back(), 1);
    }
  }

  void destroy_all() {
    while (!events_.empty()) destroy_one();
  }

  [[nodiscard]] std::size_t memory() const { return events_.size() * Packer::box_size; }

 private:
  std::vector<const typename Packer::Value*> events_;
};

}  // namespace weft::detail
