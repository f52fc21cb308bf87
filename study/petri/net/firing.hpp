// Tokens, and what a transition's guards and actions see of them.
#pragma once

#include <any>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <weft/api/random.hpp>

namespace weft::detail::petri {

using PlaceId = std::size_t;

/// Compared lexicographically. A place can sort its tokens by key, and an arc can match a key.
using Key = std::array<double, 5>;

struct Token {
  Key key{};
  std::any colour{};

  template <class Colour>
  [[nodiscard]] const Colour& as() const {
    return std::any_cast<const Colour&>(colour);
  }
};

/// The tokens that a transition's arcs have picked.
struct Binding {
  struct Picked {
    PlaceId place;
    const Token* token;
  };

  /// Throws `std::logic_error` if none was picked there.
  const Token& operator[](PlaceId place) const;

  std::vector<Picked> picked{};
};

struct Output {
  PlaceId place;
  Token token;
};

/// A transition as it fires.
struct Firing {
  const Token& operator[](PlaceId place) const { return binding[place]; }
  /// Throws `std::logic_error` if the transition has no arc to `place`.
  void put(PlaceId place, Token token);

  const Binding& binding;
  Random& random;
  std::uint64_t number;  ///< Unique to this firing, so it can serve as the name of a new token.
  std::span<const PlaceId> arcs;
  std::vector<Output>& outputs;
};

}  // namespace weft::detail::petri
