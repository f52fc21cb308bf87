// Gives nodes provisional numbers while a file is read, and their final ones afterwards.
//
// A name that is a small number is its own provisional number, so it needs no look-up. Other names go through a
// hash table.
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "graph.hpp"

namespace weft::detail {

class NodeTable {
 public:
  using EdgeLists = std::initializer_list<std::span<Graph::Edge>>;

  /// Returns the provisional numbers of the two nodes. Equal names get the same number. No name may be empty.
  Graph::Edge add(std::string_view from, std::string_view to);

  /// Like `add`, but stores the numbers in the last of `edges`, and may defer that until a later call or
  /// `catch_up`. In a large table each look-up misses the cache, and deferring lets many misses overlap.
  void add_soon(std::string_view from, std::string_view to, std::span<Graph::Edge> edges);
  void catch_up(std::span<Graph::Edge> edges);

  [[nodiscard]] std::size_t size() const { return small_count_ + texts_.size(); }

  /// Renumbers the ends of the edges from 0, in the order of their names.
  NodeNames finish(EdgeLists lists) &&;

 private:
  static constexpr Graph::Node small_numbers = 1U << 26U;
  static constexpr std::size_t word_bits = 64;

  // A name padded with zero bytes, which cannot occur in text. For a longer name, a zero byte followed by its
  // hash.
  using Key = std::array<char, 28>;

  // A slot fits in one cache line, so looking up a name of ordinary length causes only one cache miss.
  struct alignas(32) Slot {
    Key key{};
    Graph::Node number = 0;  // 0 if vacant.
  };

  struct Waiting {
    std::size_t edge;
    Graph::Node Graph::Edge::* end;
    Key key;
    std::size_t place;
  };
  static constexpr std::size_t most_waiting = 64;

  std::optional<Graph::Node> add_small_number(std::string_view name);
  static Key key_of(std::string_view name);
  Graph::Node intern(std::string_view name, const Key& key, std::size_t place);
  [[nodiscard]] std::size_t home_of(const Key& key) const;
  void make_room();
  std::vector<std::uint64_t> close_gaps(EdgeLists lists) const;

  std::vector<std::uint64_t> seen_;  // A bit for each small number.
  std::size_t small_count_ = 0;
  // Linear probing. The size is a power of two, and the table is at most about half full.
  std::vector<Slot> slots_;
  TextList texts_;
  std::vector<Waiting> waiting_;
  TextList waiting_names_;
  bool all_numbers_ = true;
};

}  // namespace weft::detail
