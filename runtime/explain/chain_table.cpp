#include "chain_table.hpp"

#include <memory>
#include <utility>

namespace weft::detail {

Pages ChainTable::allocate(unsigned bits) {
  Pages old = std::exchange(pages_, Pages(sizeof(Bucket) << bits));
  bits_ = bits;
  buckets_ = {pages_.as<Bucket>(), std::size_t{1} << bits};
  overflows_.assign(buckets_.size(), 0);
  // Each overflow is a mispredicted branch, so the table is kept sparse for as long as that takes little
  // memory.
  constexpr unsigned most_sparse_bits = 15;
  capacity_ = buckets_.size() * Bucket::slots / (bits < most_sparse_bits ? 4 : 2);
  std::uninitialized_fill(buckets_.begin(), buckets_.end(), Bucket{});
  return old;
}

void ChainTable::grow() {
  const std::span<const Bucket> old = buckets_;
  const Pages old_pages = allocate(bits_ + 1);
  for (const Bucket& bucket : old) {
    for (unsigned slot = 0; slot < Bucket::slots; ++slot) {
      if (bucket.keys[slot] != 0) place_for(bucket.keys[slot]) = bucket.chains[slot];
    }
  }
}

}  // namespace weft::detail
