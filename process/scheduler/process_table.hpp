// The records of one LP's processes, by slot.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <new>
#include <vector>

#include "frame_pool.hpp"
#include "process_record.hpp"

namespace weft::detail::processes {

/// The records are stored in segments, so a record never moves and needs no pointer of its own. Each segment is
/// twice as long as the one before: slot 0, slots 1 and 2, slots 3 to 6, and so on.
class ProcessTable {
 public:
  [[nodiscard]] std::size_t size() const { return size_; }

  ProcessRecord& operator[](std::size_t slot) const {
    const std::size_t segment = std::bit_width((slot + 1) | 1) - 1;  // `| 1` saves a test for 0.
    return segments_[segment][slot + 1 - (std::size_t{1} << segment)];
  }

  /// `pool` owns the memory. The records are never destroyed, so their processes must end before the pool does.
  ProcessRecord& add(FramePool& pool) {
    if (std::has_single_bit(size_ + 1))
      segments_.push_back(
          static_cast<ProcessRecord*>(pool.allocate_permanently((size_ + 1) * sizeof(ProcessRecord))));
    auto* const added = new (&(*this)[size_]) ProcessRecord;
    added->slot = static_cast<std::uint32_t>(size_++);
    return *added;
  }

 private:
  std::vector<ProcessRecord*> segments_;
  std::size_t size_ = 0;
};

}  // namespace weft::detail::processes
