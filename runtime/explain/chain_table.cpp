#include "chain_table.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <memory>
#include <new>

namespace weft::detail {

// It is called only when no entry is free.
void ChainTable::grow() {
  constexpr std::size_t least_capacity = 256;
  constexpr std::size_t buckets_per_entry = 4;
  const std::span<const Entry> old = entries_;
  const std::size_t capacity = std::max(least_capacity, 2 * old.size());
  if (capacity > std::numeric_limits<Index>::max()) throw std::bad_alloc();
  const std::size_t buckets = capacity * buckets_per_entry;
  const Pages old_pages = std::exchange(pages_, Pages(buckets * sizeof(Index) + capacity * sizeof(Entry)));
  buckets_ = {pages_.as<Index>(), buckets};
  entries_ = {reinterpret_cast<Entry*>(buckets_.data() + buckets), capacity};
  shift_ = 64 - std::countr_zero(buckets);
  std::uninitialized_fill(buckets_.begin(), buckets_.end(), none);
  for (Index at = 1; at < old.size(); ++at)
    entries_[at] = {old[at].key, old[at].chains, std::exchange(bucket_of(old[at].key), at)};
}

}  // namespace weft::detail
