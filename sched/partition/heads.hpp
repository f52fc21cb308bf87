// A binary heap of each worker's next record, so that merging takes O(log workers) for each record.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "../../gvt/stamp.hpp"

namespace weft::detail {

class Heads {
 public:
  void clear() { heap_.clear(); }

  void add(const Stamp& head, WorkerId worker) {
    heap_.push_back({head, worker});
    std::push_heap(heap_.begin(), heap_.end(),
                   [](const Item& a, const Item& b) { return before(b.head, a.head); });
  }

  [[nodiscard]] const Stamp& first() const { return heap_.empty() ? end_of_time : heap_.front().head; }
  [[nodiscard]] WorkerId first_worker() const { return heap_.front().worker; }

  void advance_first(const Stamp& head) {
    const Item moved{head, first_worker()};
    std::size_t hole = 0;
    for (std::size_t child = 1; child < heap_.size(); hole = child, child = 2 * child + 1) {
      if (child + 1 < heap_.size() && before(heap_[child + 1].head, heap_[child].head)) ++child;
      if (!before(heap_[child].head, head)) break;
      heap_[hole] = heap_[child];
    }
    heap_[hole] = moved;
  }

 private:
  struct Item {
    Stamp head;
    WorkerId worker;
  };

  std::vector<Item> heap_;
};

}  // namespace weft::detail
