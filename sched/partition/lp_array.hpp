// The array of all the LPs of a simulation.
//
// When a core reads an LP, its hardware prefetchers also fetch the next few cache lines. If those belong to an
// LP of another worker, that worker has to fetch them back, which takes up to 400 ns between two dies. That
// slows a small model by a fifth if its placement mixes the LPs of several workers. So a gap is left after each
// LP. A large model gets no gaps, because its LPs are prefetched from memory in any case.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

#include "../../base/cache_line.hpp"
#include "../../gvt/stamp.hpp"
#include "../events/pages.hpp"

namespace weft::detail {

/// Refers to LPs that lie `stride` bytes apart.
template <class Process>
struct LpSpan {
  std::byte* first;
  std::size_t stride;

  Process& operator[](LpId id) const { return *reinterpret_cast<Process*>(first + id * stride); }
};

/// Each LP is constructed, and so first touched, by the worker that owns it.
template <class Process>
class LpArray {
 public:
  /// The gaps between the LPs take at most `gap_bytes` together. Set `is_sparse` if other processes hold some
  /// of the LPs.
  explicit LpArray(LpId count, std::size_t gap_bytes = 0, bool is_sparse = false)
      : lps_{nullptr, stride_for(gap_bytes / std::max<LpId>(1, count))},
        pages_(count * lps_.stride + alignof(Process) - cache_line, is_sparse),
        exists_(needs_destroying ? count : 0) {
    void* first = pages_.as<void>();
    std::size_t space = pages_.size();
    lps_.first = static_cast<std::byte*>(std::align(alignof(Process), count * lps_.stride, first, space));
  }
  LpArray(const LpArray&) = delete;
  LpArray& operator=(const LpArray&) = delete;
  ~LpArray() {
    for (LpId id = 0; id < exists_.size(); ++id) destroy(id);
  }

  [[nodiscard]] bool exists(LpId id) const
    requires(!std::is_trivially_destructible_v<Process>)
  {
    return exists_[id] != 0;
  }

  /// Constructs an LP, replacing any that exists.
  template <class Stream>
  Process& construct(LpId id, const Stream& random) {
    if constexpr (needs_destroying) destroy(id);
    Process& lp = *new (storage_of(id)) Process{{random}};
    if constexpr (needs_destroying) exists_[id] = 1;
    return lp;
  }

  /// Makes an LP that does not exist yet, from one of another simulation.
  void copy(LpId id, const Process& original) {
    (new (storage_of(id)) Process(original))->core.last_entry = 0;
    if constexpr (needs_destroying) exists_[id] = 1;
  }

  Process& operator[](LpId id) const { return lps_[id]; }
  [[nodiscard]] LpSpan<Process> span() const { return lps_; }

 private:
  static constexpr bool needs_destroying = !std::is_trivially_destructible_v<Process>;

  // The stride is an odd multiple of the alignment, so that the LPs are spread over all the sets of a cache.
  static std::size_t stride_for(std::size_t affordable_gap) {
    constexpr std::size_t widest_gap = 8 * cache_line;  // Enough for the prefetchers of Zen 5.
    constexpr std::size_t unit = alignof(Process);
    const std::size_t units = (sizeof(Process) + std::min(widest_gap, affordable_gap)) / unit;
    return std::max(sizeof(Process), ((units - 1) | 1) * unit);
  }

  [[nodiscard]] void* storage_of(LpId id) const { return lps_.first + id * lps_.stride; }

  void destroy(LpId id) {
    if (std::exchange(exists_[id], 0) != 0) std::destroy_at(&lps_[id]);
  }

  LpSpan<Process> lps_;
  Pages pages_;
  std::vector<std::uint8_t> exists_;  // Bytes instead of bits, since workers write them concurrently.
};

}  // namespace weft::detail
