// The memory that a worker may spend on new copies of states.
//
// The size of a state is unknown until it has been copied, and then it is too late. So a state is assumed to
// have the average size. Its size is also bounded by how much could be written in the time that its last copy
// took.
#pragma once

#include <algorithm>
#include <cstddef>

#include "state_saving_tuner.hpp"

namespace weft::detail {

/// The memory in the model's containers when the heap was last measured.
struct HeapSample {
  std::size_t bytes = 0;
  std::uint64_t number = 0;
};

class CopyBudget {
 public:
  /// If `events_own_heap`, the containers that a `HeapSample` counts need not be those of states.
  CopyBudget(LpId lps, bool events_own_heap) : lps_(lps), events_own_heap_(events_own_heap) {}

  void renew(std::size_t bytes, const HeapSample& heap) {
    if (heap.number != heap_.number) unseen_ = 0;
    allowed_ = bytes;
    heap_ = heap;
    const double average = share_of_states_ * heap_per_lp();
    average_ = average >= large ? static_cast<std::size_t>(average) : 0;
  }

  /// If copies are too quick for states of the average size, the events must hold most of the heap.
  void note_copy_time(Nanoseconds elapsed) {
    constexpr double weight = 1.0 / 16;
    if (!events_own_heap_ || elapsed <= 0 || heap_per_lp() < large) return;
    const double share = most_bytes_per_nanosecond * static_cast<double>(elapsed) / heap_per_lp();
    share_of_states_ += weight * (std::min(1.0, share) - share_of_states_);
  }

  void note_new_copy() { unseen_ += average_; }
  [[nodiscard]] bool is_spent() const { return unseen_ + average_ > allowed_; }

  /// Whether the budget may be too small for a copy of this LP, which may be far larger than the average.
  [[nodiscard]] bool may_not_hold(const SavingCost& cost) const {
    return std::min(static_cast<double>(heap_.bytes), most_bytes_per_nanosecond * cost.copy_cost) >
           2 * static_cast<double>(allowed_);
  }

 private:
  static constexpr double large = 64 << 10;  // Smaller states are left to the memory alarm.
  static constexpr double most_bytes_per_nanosecond = 16;

  [[nodiscard]] double heap_per_lp() const { return static_cast<double>(heap_.bytes) / lps_; }

  LpId lps_;
  bool events_own_heap_;
  HeapSample heap_;
  double share_of_states_ = 1;  // The estimated share of the heap that states hold.
  std::size_t allowed_ = 0;
  std::size_t unseen_ = 0;  // The estimated bytes of the copies made since that sample.
  std::size_t average_ = 0;
};

}  // namespace weft::detail
