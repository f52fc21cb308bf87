#include "node_table.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <functional>
#include <utility>

#include "../../base/huge_pages.hpp"

namespace weft::detail {

Graph::Edge NodeTable::add(std::string_view from, std::string_view to) {
  Graph::Edge edge;
  add_soon(from, to, {&edge, 1});
  catch_up({&edge, 1});
  return edge;
}

void NodeTable::add_soon(std::string_view from, std::string_view to, std::span<Graph::Edge> edges) {
  for (const auto& [name, end] : {std::pair{from, &Graph::Edge::from}, {to, &Graph::Edge::to}}) {
    if (const std::optional<Graph::Node> number = add_small_number(name)) {
      edges.back().*end = *number;
      continue;
    }
    if (waiting_.empty()) make_room();
    const Key key = key_of(name);
    __builtin_prefetch(&slots_[waiting_.emplace_back(Waiting{edges.size() - 1, end, key, home_of(key)}).place]);
    waiting_names_.push_back(name);
  }
  if (waiting_.size() >= most_waiting) catch_up(edges);
}

void NodeTable::catch_up(std::span<Graph::Edge> edges) {
  for (std::size_t at = 0; at < waiting_.size(); ++at) {
    const Waiting& name = waiting_[at];
    edges[name.edge].*name.end = intern(waiting_names_[at], name.key, name.place);
  }
  waiting_.clear();
  waiting_names_.clear();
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

// Grows the table if necessary, so that it has room for a full batch of deferred names.
void NodeTable::make_room() {
  if (2 * texts_.size() < slots_.size()) return;
  const std::size_t size = std::max<std::size_t>(2 * slots_.size(), 4 * most_waiting);
  const std::vector<Slot> old = std::exchange(slots_, {});
  slots_.reserve(size);
  prefer_huge_pages(slots_.data(), size * sizeof(Slot));  // Or nearly every look-up would miss the TLB.
  slots_.resize(size);
  for (const Slot& slot : old) {
    if (slot.number == 0) continue;
    std::size_t place = home_of(slot.key);
    while (slots_[place].number != 0) place = (place + 1) & (slots_.size() - 1);
    slots_[place] = slot;
  }
}

// Renumbers the nodes whose names are small numbers consecutively from 0, with the other nodes after them.
// Returns those small numbers.
std::vector<std::uint64_t> NodeTable::close_gaps(EdgeLists lists) const {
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
  for (const std::span<Graph::Edge> edges : lists) {
    for (Graph::Edge& edge : edges) edge = {.from = rank(edge.from), .to = rank(edge.to)};
  }
  return numbers;
}

NodeNames NodeTable::finish(EdgeLists lists) && {
  slots_ = std::vector<Slot>();
  std::vector<std::uint64_t> numbers = close_gaps(lists);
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
  for (const std::span<Graph::Edge> edges : lists) {
    for (Graph::Edge& edge : edges) edge = {.from = rank[edge.from], .to = rank[edge.to]};
  }
  return all_numbers_ ? NodeNames(std::move(numbers)) : NodeNames(std::move(names));
}

}  // namespace weft::detail
