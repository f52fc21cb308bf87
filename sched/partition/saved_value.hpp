// The saved copy of a state, or of one of its members.
//
// States are saved far more often than they are restored. So a standard container that allocates its elements
// in nodes or blocks is saved as one array of elements. That takes one allocation instead of one for each node,
// about a third of the memory, and no cache misses on the copy's nodes. A plain struct with such members is
// saved member by member. Any other value is simply copied.
//
// Every model instantiates this, so no type may cause a compile error here. The containers are recognised by
// their members, so that their headers need not be included.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstring>
#include <iterator>
#include <memory>
#include <ranges>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "../../base/members.hpp"
#include "../../base/opened_adaptor.hpp"

namespace weft::detail {

template <class T>
class SavedValue {
 public:
  static constexpr bool is_plain_copy = true;

  // A template, because `T` may be constructible from anything, including this class.
  explicit SavedValue(const std::same_as<T> auto& value) : copy_(value) {}
  void save(const T& value) { copy_ = value; }
  void restore(T& value) const { value = copy_; }

 private:
  T copy_;
};

/// A C array that is a member of a struct.
template <class T>
  requires std::is_array_v<T>
class SavedValue<T> {
 public:
  static constexpr bool is_plain_copy = true;

  explicit SavedValue(const T& value) { save(value); }
  void save(const T& value) { std::memcpy(bytes_.data(), static_cast<const void*>(value), sizeof(T)); }
  void restore(T& value) const { std::memcpy(static_cast<void*>(value), bytes_.data(), sizeof(T)); }

 private:
  std::array<std::byte, sizeof(T)> bytes_;
};

/// It owns no memory. A `pair` of numbers is one, although it is not trivially copyable.
template <class T>
concept PlainElement = std::is_trivially_copy_constructible_v<T> && std::is_trivially_destructible_v<T> &&
                       std::is_copy_assignable_v<T>;

template <class T>
concept WithStandardAllocator =
    SizedContainer<T> && std::is_same_v<typename T::allocator_type, std::allocator<typename T::value_type>>;

template <class T>
concept HasMappedValues = requires { typename T::mapped_type; };

/// A `deque` or a `list`.
template <class T>
concept PlainSequence = WithStandardAllocator<T> && PlainElement<typename T::value_type> &&
                        !std::contiguous_iterator<typename T::iterator> &&
                        !std::is_same_v<typename T::value_type, bool> && !requires { typename T::key_type; };

/// A map or a set, ordered or not, whose keys are unique numbers. Restoring compares or hashes the keys. A key
/// of another type might point to an object that restoring an earlier member of the state has just freed.
template <class T>
concept PlainTable =
    WithStandardAllocator<T> && requires { typename T::insert_return_type; } &&
    (std::is_arithmetic_v<typename T::key_type> || std::is_enum_v<typename T::key_type>) &&
    !std::is_const_v<typename T::key_type> && (!HasMappedValues<T> || PlainElement<typename T::mapped_type>);

template <class T>
concept Stateless = std::is_empty_v<T> && std::is_default_constructible_v<T>;

/// The elements of a container, in the order of its iterators.
template <class Element>
class SavedElements {
 public:
  static constexpr bool is_plain_copy = false;

 protected:
  template <class Container>
  void copy_from(const Container& container) {
    // A container that grows steadily seldom needs a new array, and one that has shrunk gives its memory back.
    constexpr std::size_t slack = 8;
    const std::size_t size = container.size();
    if (size > elements_.capacity() || size + slack < elements_.capacity() / slack) {
      elements_ = std::vector<Element>();
      elements_.reserve(size + size / slack);
    }
    if constexpr (std::random_access_iterator<typename Container::iterator>) {
      elements_.assign(container.begin(), container.end());
    } else {  // `assign` would follow the links twice, first to count the elements.
      elements_.clear();
      for (const auto& element : container) elements_.emplace_back(element);
    }
  }

  std::vector<Element> elements_;
};

template <PlainSequence T>
class SavedValue<T> : public SavedElements<typename T::value_type> {
 public:
  explicit SavedValue(const T& sequence) { save(sequence); }
  void save(const T& sequence) { this->copy_from(sequence); }
  void restore(T& sequence) const { sequence.assign(this->elements_.begin(), this->elements_.end()); }
};

/// Copying a map constructs its values and never assigns to them, so their `operator=` may do something else.
template <PlainElement T>
void overwrite(T& value, const T& saved) {
  std::construct_at(std::addressof(value), saved);
}

template <class Table>
const auto& key_of(const auto& element) {
  if constexpr (HasMappedValues<Table>) {
    return element.first;
  } else {
    return element;
  }
}

template <PlainTable T>
  requires Stateless<typename T::key_compare>
class SavedValue<T> : public SavedElements<typename T::value_type> {
 public:
  explicit SavedValue(const T& tree) { save(tree); }
  void save(const T& tree) { this->copy_from(tree); }

  // Most keys are usually still there, and keep their nodes.
  void restore(T& tree) const {
    auto node = tree.begin();
    for (const auto& element : this->elements_) {
      const auto& key = detail::key_of<T>(element);
      while (node != tree.end() && !has_key(*node, key) && !tree.key_comp()(key, detail::key_of<T>(*node)))
        node = tree.erase(node);
      if (node == tree.end() || !has_key(*node, key)) {
        tree.insert(node, element);
        continue;
      }
      if constexpr (HasMappedValues<T>) detail::overwrite(node->second, element.second);
      ++node;
    }
    tree.erase(node, tree.end());
  }

 private:
  // Keys that compare as equivalent may still differ, as 0.0 and -0.0 do. So their bytes are compared.
  static bool has_key(const typename T::value_type& element, const typename T::key_type& key) {
    return std::ranges::equal(std::as_bytes(std::span(std::addressof(detail::key_of<T>(element)), 1)),
                              std::as_bytes(std::span(std::addressof(key), 1)));
  }
};

template <PlainTable T>
  requires Stateless<typename T::hasher> && Stateless<typename T::key_equal>
class SavedValue<T> : public SavedElements<typename T::value_type> {
 public:
  explicit SavedValue(const T& table) { save(table); }

  void save(const T& table) {
    this->copy_from(table);
    buckets_ = table.bucket_count();
    max_load_factor_ = table.max_load_factor();
  }

  // The standard libraries put a new element before the others of its bucket, and a new bucket before all
  // others. So inserting from last to first gives the order that the table had.
  void restore(T& table) const {
    T old;
    old.swap(table);
    // Lowering the maximum load factor does not rehash a table, so it may have been fuller than that.
    const std::size_t size = this->elements_.size();
    const bool is_overfull = static_cast<double>(size) > static_cast<double>(buckets_) * max_load_factor_;
    set_max_load_factor(table, is_overfull ? static_cast<float>(size) : max_load_factor_);
    if (table.bucket_count() != buckets_) table.rehash(buckets_);
    for (const auto& element : std::views::reverse(this->elements_)) {
      if (old.empty()) {
        table.insert(element);
        continue;
      }
      auto node = old.extract(old.begin());
      if constexpr (HasMappedValues<T>) {
        node.key() = element.first;
        detail::overwrite(node.mapped(), element.second);
      } else {
        node.value() = element;
      }
      table.insert(std::move(node));
    }
    set_max_load_factor(table, max_load_factor_);
  }

 private:
  // Setting it to the value that it has would change when the table next grows.
  static void set_max_load_factor(T& table, float factor) {
    if (table.max_load_factor() != factor) table.max_load_factor(factor);
  }

  std::size_t buckets_ = 0;
  float max_load_factor_ = 1;
};

/// A `queue` or a `stack`.
template <StandardAdaptor T>
  requires PlainSequence<typename T::container_type> && (!requires { typename T::value_compare; })
class SavedValue<T> {
 public:
  static constexpr bool is_plain_copy = false;

  explicit SavedValue(const T& adaptor) : container_(Opened<T>::container_of(adaptor)) {}
  void save(const T& adaptor) { container_.save(Opened<T>::container_of(adaptor)); }
  void restore(T& adaptor) const { container_.restore(Opened<T>::container_of(adaptor)); }

 private:
  SavedValue<typename T::container_type> container_;
};

/// The members of a struct, from the type of its `tie`. That is `void` if some of them are bit-fields.
template <class Tied>
struct SavedMembers {
  static constexpr bool is_worthwhile = false;
};

template <class... Members>
  requires((!std::is_const_v<Members> && !std::is_volatile_v<Members> &&
            (std::is_array_v<Members> ? std::is_trivially_copyable_v<Members>
                                      : std::is_copy_assignable_v<Members>)) &&
           ...)
struct SavedMembers<std::tuple<Members&...>> {
  static constexpr bool is_worthwhile = (!SavedValue<Members>::is_plain_copy || ...);
  using Type = std::tuple<SavedValue<Members>...>;
};

template <class T>
using SavedMembersOf = SavedMembers<decltype(BindingOf<T>::tie(std::declval<T&>()))>;

/// A struct has a move assignment only if it declares neither a copy assignment nor a destructor.
template <class T>
concept AssignedByMember = requires { static_cast<T& (T::*)(T&&)>(&T::operator=); };

template <class T>
  requires(ties_safely && !std::is_trivially_copyable_v<T> && InspectableStruct<T> && AssignedByMember<T> &&
           SavedMembersOf<T>::is_worthwhile)
class SavedValue<T> {
 public:
  static constexpr bool is_plain_copy = false;

  explicit SavedValue(const T& value) : members_(std::make_from_tuple<Members>(BindingOf<T>::tie(value))) {}

  void save(const T& value) {
    for_each_member(members_, value, [](auto& saved, const auto& member) { saved.save(member); });
  }
  void restore(T& value) const {
    for_each_member(members_, value, [](const auto& saved, auto& member) { saved.restore(member); });
  }

 private:
  using Members = typename SavedMembersOf<T>::Type;

  static void for_each_member(auto& saved, auto& value, auto visit) {
    const auto members = BindingOf<T>::tie(value);
    [&]<std::size_t... index>(std::index_sequence<index...> /*all*/) {
      (visit(std::get<index>(saved), std::get<index>(members)), ...);
    }(std::make_index_sequence<std::tuple_size_v<Members>>());
  }

  Members members_;
};

}  // namespace weft::detail
