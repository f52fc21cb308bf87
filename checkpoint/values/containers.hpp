// The serializers of the standard containers. Each is loaded with its items in their original order, even a
// heap or a hash table, because a handler's result may depend on that order.
#pragma once

#include <algorithm>
#include <deque>
#include <forward_list>
#include <list>
#include <map>
#include <queue>
#include <set>
#include <stack>
#include <tuple>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "../../base/opened_adaptor.hpp"
#include "hash_order.hpp"
#include "wrappers.hpp"

namespace weft::detail {

/// Each item takes at least one byte. So even with a corrupt count, the time to load is bounded by the file's
/// size.
template <class Archive>
void transfer_item(Archive& archive, auto&... parts) {
  const std::uint64_t start = archive.stream.position();
  if constexpr (Archive::loads) archive.stream.count_item();
  archive.stream.descend();
  (archive.transfer(const_cast<std::remove_const_t<std::remove_reference_t<decltype(parts)>>&>(parts)), ...);
  archive.stream.ascend();
  if (archive.stream.position() == start) archive.count(0);
}

/// Saving writes the size of `container`. Loading empties it, and reads its new size. Returns the size.
template <class Archive, class Container>
std::uint64_t transfer_size(Archive& archive, Container& container) {
  if constexpr (Archive::loads) {
    const std::uint64_t size = archive.count(0);
    constexpr bool has_bits = requires { container.flip(); };  // A `vector<bool>`.
    archive.stream.spend(has_bits ? size / 8 : size, sizeof(typename Container::value_type));
    container.clear();
    return size;
  } else {
    return archive.count(static_cast<std::uint64_t>(std::ranges::distance(container)));
  }
}

template <class List>
struct ListSerializer {
  using T = typename List::value_type;
  using Parts = Types<Made<T>>;

  static std::string name() { return "list"; }

  template <class Archive>
  static void transfer(Archive& archive, List& list) {
    const std::uint64_t size = transfer_size(archive, list);
    if constexpr (Archive::loads && requires { list.reserve(size); }) list.reserve(size);
    if constexpr (RawNumber<T> && std::ranges::contiguous_range<List>) {
      // In chunks, so that a corrupt size cannot touch more memory than the file has bytes.
      constexpr std::uint64_t chunk = 1 << 16;
      for (std::uint64_t done = 0; done < size; done += chunk) {
        const std::uint64_t part = std::min(chunk, size - done);
        if constexpr (Archive::loads) list.resize(done + part);
        archive.stream.bytes(list.data() + done, part * sizeof(T));
      }
    } else if constexpr (Archive::loads) {
      for (std::uint64_t done = 0; done < size; ++done) load_next(archive, list);
      if constexpr (requires { list.before_begin(); }) list.reverse();
    } else {
      for (const T& item : std::as_const(list)) transfer_item(archive, item);
    }
  }

 private:
  static void load_next(auto& archive, List& list) {
    if constexpr (requires { list.before_begin(); }) {
      transfer_item(archive, list.emplace_front(make_blank<T>()));
    } else if constexpr (std::is_class_v<T> && std::is_default_constructible_v<T>) {
      transfer_item(archive, list.emplace_back());
    } else {
      T item = make_blank<T>();
      transfer_item(archive, item);
      list.push_back(item);
    }
  }
};
template <class... Arguments>
struct Serializer<std::basic_string<Arguments...>> : ListSerializer<std::basic_string<Arguments...>> {};
template <class... Arguments>
struct Serializer<std::vector<Arguments...>> : ListSerializer<std::vector<Arguments...>> {};
template <class... Arguments>
struct Serializer<std::deque<Arguments...>> : ListSerializer<std::deque<Arguments...>> {};
template <class... Arguments>
struct Serializer<std::list<Arguments...>> : ListSerializer<std::list<Arguments...>> {};
template <class... Arguments>
struct Serializer<std::forward_list<Arguments...>> : ListSerializer<std::forward_list<Arguments...>> {};

template <class Adaptor>
struct AdaptorSerializer {
  using Parts = Types<typename Adaptor::container_type>;

  static void transfer(auto& archive, Adaptor& adaptor) {
    archive.transfer(Opened<Adaptor>::container_of(adaptor));
  }
};
template <class... Arguments>
struct Serializer<std::queue<Arguments...>> : AdaptorSerializer<std::queue<Arguments...>> {
  static std::string name() { return "queue"; }
};
template <class... Arguments>
struct Serializer<std::stack<Arguments...>> : AdaptorSerializer<std::stack<Arguments...>> {
  static std::string name() { return "stack"; }
};
template <class T, class Container, class Order>
struct Serializer<std::priority_queue<T, Container, Order>> {
  using Heap = std::priority_queue<T, Container, Order>;
  using Parts = std::conditional_t<std::is_empty_v<Order>, Types<Container>, Types<Container, Order>>;

  static std::string name() { return "heap"; }
  static void transfer(auto& archive, Heap& heap) {
    if constexpr (!std::is_empty_v<Order>) archive.transfer(Opened<Heap>::order_of(heap));
    archive.transfer(Opened<Heap>::container_of(heap));
  }
};

/// A table's comparator, or its hash and equality functions. These may have state.
template <class Table>
auto functions_of(const Table& table) {
  if constexpr (requires { typename Table::hasher; }) {
    return std::tuple(table.hash_function(), table.key_eq());
  } else {
    return std::tuple(table.key_comp());
  }
}

template <class Tuple>
inline constexpr bool are_all_empty = false;
template <class... Each>
inline constexpr bool are_all_empty<std::tuple<Each...>> = (std::is_empty_v<Each> && ...);

/// A set or a map. `Item` is the key type, followed for a map by the mapped type.
template <class Table, class... Item>
struct TableSerializer {
  using Functions = decltype(functions_of(std::declval<Table>()));
  template <class... More>
  using PartsWith =
      Types<std::conditional_t<std::is_move_constructible_v<Item>, Made<Item>, const Item>..., More...>;
  using Parts = std::conditional_t<are_all_empty<Functions>, PartsWith<>, PartsWith<Functions>>;
  static constexpr bool is_hashed = requires { typename Table::hasher; };

  static std::string name() {
    constexpr bool is_unique = requires { typename Table::insert_return_type; };
    return std::string(is_hashed ? "hashed_" : "") + (is_unique ? "" : "multi") +
           (sizeof...(Item) == 1 ? "set" : "map");
  }

  template <class Archive>
  static void transfer(Archive& archive, Table& table) {
    if constexpr (!are_all_empty<Functions>) transfer_functions(archive, table);
    const std::uint64_t size = transfer_size(archive, table);
    if constexpr (!Archive::loads) {
      if constexpr (is_hashed) {
        archive.count(table.bucket_count());
        float load = table.max_load_factor();
        archive.transfer(load);
      }
      for (const auto& item : table) {
        if constexpr (sizeof...(Item) == 1) {
          transfer_item(archive, item);
        } else {
          transfer_item(archive, item.first, item.second);
        }
      }
    } else if constexpr (is_hashed) {
      load_hashed(archive, table, size);
    } else {
      for (std::uint64_t done = 0; done < size; ++done)
        std::apply([&](Item&&... parts) { table.emplace_hint(table.end(), std::move(parts)...); },
                   load_item(archive));
    }
  }

 private:
  template <class Archive>
  static void transfer_functions(Archive& archive, Table& table) {
    Functions functions = functions_of(table);
    archive.transfer(functions);
    if constexpr (Archive::loads && is_hashed) {
      table = Table(0, std::get<0>(functions), std::get<1>(functions));
    } else if constexpr (Archive::loads) {
      table = Table(std::get<0>(functions));
    }
  }

  static std::tuple<Item...> load_item(auto& archive) {
    std::tuple<Item...> item(make_blank<Item>()...);
    std::apply([&](Item&... parts) { transfer_item(archive, parts...); }, item);
    return item;
  }

  static void load_hashed(auto& archive, Table& table, std::uint64_t size) {
    const std::uint64_t buckets = archive.count(0);
    float load = 0;
    archive.transfer(load);
    archive.expect(load >= 1e-6F, "a hash table has an impossible load factor");
    // If a table's maximum load factor was lowered, the table exceeds it until the next insertion. Loading must
    // not rehash it before then.
    constexpr float fullest = 1024;
    const float fill = static_cast<float>(size) / static_cast<float>(std::max<std::uint64_t>(1, buckets));
    // The second condition is libc++'s own test, which rounds differently.
    const bool is_overfull = fill > load || static_cast<float>(size) > static_cast<float>(buckets) * load;
    const float filling_load = is_overfull && fill < fullest ? 2 * fill : load;
    archive.stream.spend(std::max(buckets, static_cast<std::uint64_t>(static_cast<float>(size) / filling_load)),
                         sizeof(void*));
    if (filling_load != table.max_load_factor()) table.max_load_factor(filling_load);
    if (buckets != table.bucket_count()) table.rehash(buckets > 1 ? buckets : 0);
    std::deque<std::tuple<Item...>> items;
    for (std::uint64_t done = 0; done < size; ++done) items.push_back(load_item(archive));
    bool is_in_order = true;
    for (; !items.empty(); items.pop_back()) {
      const auto add = [&](Item&... parts) { return emplace_first(table, std::move(parts)...); };
      is_in_order = std::apply(add, items.back()) && is_in_order;
    }
    if (filling_load != load) table.max_load_factor(load);
    if (!is_in_order || (size > 1 && table.bucket_count() != buckets)) archive.stream.warn_of_lost_order();
  }
};
template <class Key, class... Rest>
struct Serializer<std::set<Key, Rest...>> : TableSerializer<std::set<Key, Rest...>, Key> {};
template <class Key, class... Rest>
struct Serializer<std::multiset<Key, Rest...>> : TableSerializer<std::multiset<Key, Rest...>, Key> {};
template <class Key, class... Rest>
struct Serializer<std::unordered_set<Key, Rest...>> : TableSerializer<std::unordered_set<Key, Rest...>, Key> {};
template <class Key, class... Rest>
struct Serializer<std::unordered_multiset<Key, Rest...>>
    : TableSerializer<std::unordered_multiset<Key, Rest...>, Key> {};
template <class Key, class T, class... Rest>
struct Serializer<std::map<Key, T, Rest...>> : TableSerializer<std::map<Key, T, Rest...>, Key, T> {};
template <class Key, class T, class... Rest>
struct Serializer<std::multimap<Key, T, Rest...>> : TableSerializer<std::multimap<Key, T, Rest...>, Key, T> {};
template <class Key, class T, class... Rest>
struct Serializer<std::unordered_map<Key, T, Rest...>>
    : TableSerializer<std::unordered_map<Key, T, Rest...>, Key, T> {};
template <class Key, class T, class... Rest>
struct Serializer<std::unordered_multimap<Key, T, Rest...>>
    : TableSerializer<std::unordered_multimap<Key, T, Rest...>, Key, T> {};

}  // namespace weft::detail
