// A request, and a binary heap of requests from which any one can be removed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <weft/api/basics.hpp>
#include "options.hpp"

namespace weft::detail {

/// An index into a table of requests.
using RequestSlot = std::uint32_t;

struct QueuedRequest {
  [[nodiscard]] bool may_preempt() const { return order % 2 != 0; }
  /// The rule of every queue: the lower priority number first, and then the earlier request.
  [[nodiscard]] bool precedes(const QueuedRequest& other) const {
    return priority != other.priority ? priority < other.priority : order < other.order;
  }

  friend bool operator==(const QueuedRequest&, const QueuedRequest&) = default;

  double priority = 0;
  Time since = 0;
  std::uint64_t order = 0;  ///< Twice its serial number, plus 1 if it may preempt. 0 in a free slot.
  std::uint32_t amount = 0;
  std::uint32_t position = 0;  ///< In the heap that holds it. In a free slot, this is the next free slot.
};

/// The serial number is in the upper half, so that an id does not match a later request in the same slot.
inline RequestId id_of_request(const QueuedRequest& request, RequestSlot slot) {
  return RequestId{request.order / 2 << 32 | (slot + 1)};
}
inline RequestSlot slot_of_request(RequestId id) { return static_cast<RequestSlot>(id) - 1; }

enum class HeapTop { first_request, last_request };

/// Holds slots. Each function takes the table that they refer to.
template <HeapTop Top>
class RequestHeap {
 public:
  [[nodiscard]] bool empty() const { return slots_.empty(); }
  [[nodiscard]] std::size_t size() const { return slots_.size(); }
  /// The top is first, and the children of position p are at 2p + 1 and 2p + 2.
  [[nodiscard]] std::span<const RequestSlot> in_heap_order() const { return slots_; }

  [[nodiscard]] bool contains(std::span<const QueuedRequest> table, RequestId id) const {
    const RequestSlot slot = slot_of_request(id);
    if (slot >= table.size() || id_of_request(table[slot], slot) != id) return false;
    return table[slot].position < slots_.size() && slots_[table[slot].position] == slot;
  }

  void push(std::span<QueuedRequest> table, RequestSlot slot) {
    slots_.push_back(slot);
    sift(table, slots_.size() - 1, slot);
  }

  void erase(std::span<QueuedRequest> table, RequestSlot slot) {
    const RequestSlot last = slots_.back();
    slots_.pop_back();
    if (last != slot) sift(table, table[slot].position, last);
  }

  /// Whether each of its slots is a request that points back to it.
  [[nodiscard]] bool matches(std::span<const QueuedRequest> table) const {
    for (std::size_t position = 0; position < slots_.size(); ++position) {
      const RequestSlot slot = slots_[position];
      if (slot >= table.size() || table[slot].order == 0 || table[slot].position != position) return false;
    }
    return true;
  }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(slots_);
  }

  friend bool operator==(const RequestHeap&, const RequestHeap&) = default;

 private:
  // Moves the hole up or down to where `slot` belongs, and puts it there.
  void sift(std::span<QueuedRequest> table, std::size_t hole, RequestSlot slot) {
    const auto is_above = [&](RequestSlot a, RequestSlot b) {
      return table[a].precedes(table[b]) == (Top == HeapTop::first_request);
    };
    const auto fill_hole = [&](RequestSlot with) {
      slots_[hole] = with;
      table[with].position = static_cast<std::uint32_t>(hole);
    };
    for (; hole > 0 && is_above(slot, slots_[(hole - 1) / 2]); hole = (hole - 1) / 2)
      fill_hole(slots_[(hole - 1) / 2]);
    for (std::size_t child = 2 * hole + 1; child < slots_.size(); hole = child, child = 2 * hole + 1) {
      if (child + 1 < slots_.size() && is_above(slots_[child + 1], slots_[child])) ++child;
      if (!is_above(slots_[child], slot)) break;
      fill_hole(slots_[child]);
    }
    fill_hole(slot);
  }

  std::vector<RequestSlot> slots_;
};

}  // namespace weft::detail
