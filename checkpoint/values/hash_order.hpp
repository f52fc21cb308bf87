// Rebuilds a hash table with its original iteration order. The standard does not say where a new item goes. The
// libraries differ, and so do small and large tables. So the items are inserted from last to first, and after
// each insertion it is checked that the new item comes first.
#pragma once

#include <iterator>
#include <utility>
#include <vector>

namespace weft::detail {

/// Moves the items that precede `item` to after it, if they are all in its bucket. Returns whether they kept
/// their order.
template <class Table>
bool requeue_items_before(Table& table, typename Table::iterator item) {
  const auto bucket_of = [&](const auto& value) {
    if constexpr (requires { typename Table::mapped_type; }) {
      return table.bucket(value.first);
    } else {
      return table.bucket(value);
    }
  };
  if (bucket_of(*table.begin()) != bucket_of(*item)) return false;
  std::vector<typename Table::node_type> nodes;
  while (table.begin() != item) nodes.push_back(table.extract(table.begin()));
  bool is_in_order = true;
  for (auto& node : nodes) {
    const auto inserted = table.insert(std::move(node));
    is_in_order = is_in_order && std::next(std::exchange(item, inserted)) == inserted;
  }
  return is_in_order;
}

/// Inserts an item, and tries to make it the first. Returns whether that succeeded. It may fail if the table
/// was saved with a different hash function.
template <class Table, class... Parts>
bool emplace_first(Table& table, Parts&&... parts) {
  const auto added = table.emplace(std::forward<Parts>(parts)...);
  if constexpr (requires { added.second; }) {
    return added.first == table.begin();
  } else {
    // Among equal keys, the place depends on how the item is inserted.
    auto item = added;
    if (item != table.begin()) item = table.insert(table.extract(item));
    if (item != table.begin()) {
      auto node = table.extract(item);
      item = table.insert(table.begin(), std::move(node));
    }
    return item == table.begin() || (requeue_items_before(table, item) && item == table.begin());
  }
}

}  // namespace weft::detail
