#include "chain_table.hpp"

#include <memory>
#include <utility>

namespace weft::detail {

Pages ChainTable::allocate(unsigned bits) {
  Pages old = std::exchange(pages_, Pages(sizeof(Slot) << bits));
  bits_ = bits;
  slots_ = {pages_.as<Slot>(), std::size_t{1} << bits};
  // Each collision is a mispredicted branch, so the table is kept sparse for as long as that takes little
  // memory.
  constexpr unsigned most_sparse_bits = 17;
  capacity_ = slots_.size() / (bits < most_sparse_bits ? 8 : 2);
  std::uninitialized_fill(slots_.begin(), slots_.end(), Slot{});
  return old;
}

void ChainTable::grow() {
  const std::span<const Slot> old = slots_;
  const Pages old_pages = allocate(bits_ + 1);
  for (const Slot& slot : old) {
    if (slot.key != 0) slots_[find(slot.key)] = slot;
  }
}

}  // namespace weft::detail
