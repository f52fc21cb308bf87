#include "node_table.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <functional>
#include <utility>

namespace weft::detail {

Graph::Edge NodeTable::add(std::string_view from, std::string_view to) {
  const std::optional<Graph::Node> small_from = add_small_number(from);
  const std::optional<Graph::Node> small_to = add_small_number(to);
  if (small_from && small_to) return {.from = *small_from, .to = *small_to};

  if (2 * texts_.size() >= slots_.size()) grow();
  const Key from_key = key_of(from);
  const std::size_t from_place = home_of(from_key);
  __builtin_prefetch(&slots_[from_place]);
  const Key to_key = key_of(to);
  const std::size_t to_place = home_of(to_key);
  __builtin_prefetch(&slots_[to_place]);
  return {.from = small_from ? *small_from : intern(from, from_key, from_place),
          .to = small_to ? *small_to : intern(to, to_key, to_place)};
}

std::optional<Graph::Node> NodeTable::add_small_number(std::string_view name) {
  const std::optional<std::uint64_t> number = plain_number(name);
  if (!number || *number >= small_numbers) return std::nullopt;
  const std::size_t word = *number / word_bits;
  if (word >= seen_.size()) seen_.resize(word + 1);
  const std::uint64_t bit = std::uint64_t{1} << (*number % word_bits);
  small_count_ += (seen_[word] & bit) == 0 ? 1 : 0;
  seen_[word] |= bit;
  return static_cast<Graph::Node>(*number);
}

NodeTable::Key NodeTable::key_of(std::string_view name) {
  Key key{};
  if (name.size() <= key.size()) {
    std::memcpy(key.data(), name.data(), name.size());
  } else {
    const std::size_t hash = std::hash<std::string_view>{}(name);
    std::memcpy(&key[1], &hash, sizeof hash);
  }
  return key;
}

Graph::Node NodeTable::intern(std::string_view name, const Key& key, std::size_t place) {
  for (;; place = (place + 1) & (slots_.size() - 1)) {
    Slot& slot = slots_[place];
    if (slot.number == 0) {
      slot = {.key = key, .number = static_cast<Graph::Node>(small_numbers + texts_.size())};
      texts_.push_back(name);
      all_numbers_ = all_numbers_ && plain_number(name);
      return slot.number;
    }
    if (std::memcmp(slot.key.data(), key.data(), key.size()) != 0) continue;
    if (name.size() <= key.size() || texts_[slot.number - small_numbers] == name) return slot.number;
  }
}

std::size_t NodeTable::home_of(const Key& key) const {
  return std::hash<std::string_view>{}({key.data(), key.size()}) & (slots_.size() - 1);
}

void NodeTable::grow() {
  const std::vector<Slot> old =
      std::exchange(slots_, std::vector<Slot>(std::max<std::size_t>(2 * slots_.size(), 16)));
  for (const Slot& slot : old) {
    if (slot.number == 0) continue;
    std::size_t place = home_of(slot.key);
    while (slots_[place].number != 0) place = (place + 1) & (slots_.size() - 1);
    slots_[place] = slot;
  }
}

// Numbers the small numbers from 0 by rank, with the other names after them. Returns the small numbers.
std::vector<std::uint64_t> NodeTable::close_gaps(std::span<Graph::Edge> edges) const {
  std::vector<std::uint64_t> numbers;
  numbers.reserve(size());
  std::vector<Graph::Node> before_word(seen_.size());
  for (std::size_t word = 0; word < seen_.size(); ++word) {
    before_word[word] = static_cast<Graph::Node>(numbers.size());
    for (std::uint64_t bits = seen_[word]; bits != 0; bits &= bits - 1) {
      numbers.push_back(word * word_bits + static_cast<std::size_t>(std::countr_zero(bits)));
    }
  }
  const auto rank = [&](Graph::Node node) {
    if (node >= small_numbers) return static_cast<Graph::Node>(node - small_numbers + small_count_);
    const std::uint64_t lower = seen_[node / word_bits] & ((std::uint64_t{1} << (node % word_bits)) - 1);
    return before_word[node / word_bits] + static_cast<Graph::Node>(std::popcount(lower));
  };
  for (Graph::Edge& edge : edges) edge = {.from = rank(edge.from), .to = rank(edge.to)};
  return numbers;
}

NodeNames NodeTable::finish(std::span<Graph::Edge> edges) && {
  slots_ = std::vector<Slot>();
  std::vector<std::uint64_t> numbers = close_gaps(edges);
  const std::size_t interned = texts_.size();
  if (interned == 0) return NodeNames(std::move(numbers));

  for (const std::uint64_t number : numbers) texts_.push_back(std::to_string(number));
  std::vector<std::pair<std::string_view, Graph::Node>> order;
  order.reserve(texts_.size());
  for (std::size_t index = 0; index < texts_.size(); ++index) {
    order.emplace_back(texts_[index], index < interned ? index + small_count_ : index - interned);
  }
  std::sort(order.begin(), order.end(),
            [](const auto& left, const auto& right) { return name_before(left.first, right.first); });

  std::vector<Graph::Node> rank(order.size());
  TextList names;
  numbers.clear();
  for (Graph::Node place = 0; const auto& [name, node] : order) {
    rank[node] = place++;
    if (all_numbers_) {
      numbers.push_back(*plain_number(name));
    } else {
      names.push_back(name);
    }
  }
  for (Graph::Edge& edge : edges) edge = {.from = rank[edge.from], .to = rank[edge.to]};
  return all_numbers_ ? NodeNames(std::move(numbers)) : NodeNames(std::move(names));
}

}  // namespace weft::detail
