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
  explicit CopyBudget(LpId lps) : lps_(lps) {}

  void renew(std::size_t bytes, const HeapSample& heap) {
    constexpr std::size_t large = 64 << 10;  // Smaller states are left to the memory alarm.
    if (heap.number != heap_.number) unseen_ = 0;
    allowed_ = bytes;
    heap_ = heap;
    average_ = heap.bytes >= large * lps_ ? heap.bytes / lps_ : 0;
  }

  void note_new_copy() { unseen_ += average_; }
  [[nodiscard]] bool is_spent() const { return unseen_ + average_ > allowed_; }

  /// Whether the budget may be too small for a copy of this LP, which may be far larger than the average.
  [[nodiscard]] bool may_not_hold(const SavingCost& cost) const {
    constexpr double most_bytes_per_nanosecond = 16;
    return std::min(static_cast<double>(heap_.bytes), most_bytes_per_nanosecond * cost.copy_cost) >
           2 * static_cast<double>(allowed_);
  }

 private:
  LpId lps_;
  HeapSample heap_;
  std::size_t allowed_ = 0;
  std::size_t unseen_ = 0;  // The estimated bytes of the copies made since that sample.
  std::size_t average_ = 0;
};

}  // namespace weft::detail
