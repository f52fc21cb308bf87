// Where a net's tokens are, and the rule by which transitions move them. It knows no clock.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <queue>
#include <set>
#include <utility>
#include <vector>

#include "net.hpp"

namespace weft::detail::petri {

/// A transition that has taken its tokens, and has yet to give its own.
struct BegunFiring {
  std::size_t transition = 0;
  std::optional<Time> delay{};  ///< None if it is immediate.
  std::vector<Output> outputs{};
};

class Marking {
 public:
  struct InOrder {
    bool operator()(const Token& a, const Token& b) const { return by_key && a.key < b.key; }
    bool by_key = false;
  };
  using Tokens = std::multiset<Token, InOrder>;

  /// The one at the start. It refers to `net`.
  explicit Marking(const Net& net);

  const Tokens& operator[](PlaceId place) const { return tokens_.at(place); }

  /// Of the first transition that is enabled, if any is.
  std::optional<BegunFiring> begin_firing(Random& random);
  void add(Output output);

 private:
  struct Prospect {
    bool is_candidate = false;
    std::optional<PlaceId> awaited{};  // It was empty, so no change elsewhere can enable the transition.
  };

  bool bind(std::size_t index);
  [[nodiscard]] Tokens::const_iterator find(const InputArc& arc) const;
  BegunFiring fire(std::size_t index, Random& random);
  void note_change(PlaceId place);
  void nominate(std::size_t index);

  const Net& net_;
  std::vector<Tokens> tokens_;
  std::vector<std::vector<std::size_t>> dependants_;  // For each place, the transitions with an arc from it.
  std::vector<Prospect> prospects_;
  // Every transition that is enabled is among them.
  std::priority_queue<std::size_t, std::vector<std::size_t>, std::greater<>> candidates_;
  Binding binding_;
  std::vector<std::pair<PlaceId, Tokens::const_iterator>> to_take_;
  std::uint64_t firings_ = 0;
};

}  // namespace weft::detail::petri
