// Spins on a square lattice. The LP numbers are unrelated to the positions, as they might be in a file. A flip
// reaches the four neighbours with no delay.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <vector>

#include <weft/weft.hpp>
#include "mix.hpp"

namespace weft::suite {

struct Lattice {
  static constexpr LpId side = 256, sites = side * side;

  struct Event {
    int change;  ///< The change in a neighbour's spin. 0 is the site's own attempt to flip.
  };
  struct State {
    int spin = 1;
    int field = 4;  ///< The sum of the neighbours' spins.
    std::uint64_t digest = 0;
  };
  using Context = weft::Context<Lattice>;

  static constexpr Time end = 80;
  static Config config() { return {.lps = sites}; }

  std::vector<std::array<LpId, 4>> neighbours;

  Lattice() : neighbours(sites) {
    std::vector<LpId> lps(sites);
    std::iota(lps.begin(), lps.end(), 0);
    std::ranges::sort(lps, {}, mix);
    const auto at = [&](LpId x, LpId y) { return lps[y % side * side + x % side]; };
    for (LpId y = side; y < 2 * side; ++y) {
      for (LpId x = side; x < 2 * side; ++x)
        neighbours[at(x, y)] = {at(x + 1, y), at(x - 1, y), at(x, y + 1), at(x, y - 1)};
    }
  }

  void init(State& /*state*/, Context& ctx) const { ctx.send(ctx.self(), ctx.random().exponential(1), {0}); }

  void handle(State& site, const Event& event, Context& ctx) const {
    site.digest = mix(site.digest + site.field);
    if (event.change != 0) {
      site.field += event.change;
      return;
    }
    ctx.send(ctx.self(), ctx.random().exponential(1), event);
    if (ctx.random().uniform() * (1 + std::exp(0.6 * site.spin * site.field)) > 1) return;  // Glauber dynamics.
    site.spin = -site.spin;
    for (const LpId to : neighbours[ctx.self()]) ctx.send(to, 0, {2 * site.spin});
  }
};

}  // namespace weft::suite
