// The tokens in each place of a net, and the firing rule that moves them. It does not keep time.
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

/// A transition that has consumed its input tokens, but has not yet produced its output tokens.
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

  /// The initial marking. It keeps a reference to `net`.
  explicit Marking(const Net& net);

  const Tokens& operator[](PlaceId place) const { return tokens_.at(place); }
  /// How often the transition with this index has begun to fire.
  [[nodiscard]] std::uint64_t firings_of(std::size_t transition) const {
    return states_.at(transition).firings;
  }

  /// Begins to fire the first enabled transition, if there is one.
  std::optional<BegunFiring> begin_firing(Random& random);
  void add(Output output);

 private:
  struct TransitionState {
    bool is_candidate = false;
    // An input place that was empty. Only a change there can enable the transition.
    std::optional<PlaceId> awaited{};
    std::uint64_t firings = 0;
  };

  bool bind(std::size_t index);
  [[nodiscard]] Tokens::const_iterator find(const InputArc& arc) const;
  BegunFiring fire(std::size_t index, Random& random);
  void note_change(PlaceId place);
  void add_candidate(std::size_t index);

  const Net& net_;
  std::vector<Tokens> tokens_;
  std::vector<std::vector<std::size_t>> dependants_;  // For each place, the transitions with an arc from it.
  std::vector<TransitionState> states_;
  // Includes every enabled transition.
  std::priority_queue<std::size_t, std::vector<std::size_t>, std::greater<>> candidates_;
  Binding binding_;
  std::vector<std::pair<PlaceId, Tokens::const_iterator>> to_take_;
  std::uint64_t firings_ = 0;
};

}  // namespace weft::detail::petri
