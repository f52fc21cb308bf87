// An unlimited family of generated models, one for each number, for measuring Weft's default settings. The
// number determines the topology, the numbering of the LPs, the state, the delays and the work per event.
//
// Figures are compared across versions, so each number must keep its model. Do not change the random draws.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <vector>

#include <weft/weft.hpp>
#include "../suite/mix.hpp"

namespace weft::family {

/// The topology: where an LP sends its events. The LPs form groups of equal size.
enum class Shape {
  clusters,  ///< Within the group, except for a few sends.
  grid,      ///< To the four neighbours on a torus. A group is a row.
  stages,    ///< To the next group, and never back.
  servers,   ///< To the group's first LP, which replies. A few requests go to another group's server.
  anywhere,  ///< To any LP.
};

/// What an LP's state holds: one word, a `deque`, a `map`, an `unordered_map`, or an array of 8 KB.
enum class Store { word, deque, tree, hash, array };

/// The delay of a send to another LP.
enum class Delay {
  none,
  tiny,       ///< Fixed, and declared as the lookahead, but too short to be useful.
  spread,     ///< Exponential.
  lookahead,  ///< A useful minimum, declared as the lookahead, plus an exponential delay.
};

/// An LP's position is its index in the topology, which may differ from its LP number.
struct Plan {
  Shape shape{};
  Store store{};
  Delay delay{};
  bool is_shuffled = false;   ///< Whether the LP numbers are unrelated to the positions.
  bool has_timeouts = false;  ///< Whether an LP restarts a timer whenever it sends.
  unsigned lps = 0;
  unsigned group_size = 0;
  unsigned items = 0;       ///< In each container.
  int work_rounds = 0;      ///< For `suite::work`.
  double leak = 0;          ///< The share of sends that go to any cluster or server.
  std::vector<LpId> lp_at;  ///< By position.
  std::vector<unsigned> position_of;

  explicit Plan(std::uint64_t number) {
    Random random(number, 99);
    const auto log_uniform = [&](double low, double high) {
      return low * std::pow(high / low, random.uniform());
    };
    shape = static_cast<Shape>(random.weighted({3, 2, 2, 2, 1}));
    store = static_cast<Store>(random.weighted({2, 2, 2, 2, 1}));
    delay = static_cast<Delay>(random.below(4));
    is_shuffled = random.bernoulli(0.6);
    has_timeouts = random.bernoulli(0.25);
    const double size = log_uniform(100, store == Store::array ? 1e4 : 1e5);
    group_size = static_cast<unsigned>(shape == Shape::grid     ? std::sqrt(size)
                                       : shape == Shape::stages ? size / log_uniform(4, 20)
                                                                : log_uniform(8, std::min(400.0, size / 8)));
    lps = static_cast<unsigned>(size) / group_size * group_size;
    items = static_cast<unsigned>(log_uniform(4, std::clamp(2e6 / lps, 8.0, 500.0)));
    work_rounds = std::array{0, 5, 20, 100}[random.below(4)];
    leak = log_uniform(1e-4, 5e-2);
    number_lps();
  }

  [[nodiscard]] Time least_delay() const {
    return delay == Delay::lookahead ? 0.1 : delay == Delay::tiny ? 1e-6 : 0;
  }

  /// A rough guess at the cost of an event.
  [[nodiscard]] double event_nanoseconds() const {
    const int for_the_store = store == Store::tree ? 110 : store == Store::hash ? 50 : 0;
    return 45 + 3 * work_rounds + for_the_store + (has_timeouts ? 30 : 0);
  }

  /// The end time for which that estimate gives a sequential run of 0.3 s. Models that outgrow the caches take
  /// several times as long.
  [[nodiscard]] Time end() const {
    constexpr double events_per_lp = 1.7;  // Per unit of simulated time.
    return 3e8 / event_nanoseconds() / (events_per_lp * lps);
  }

  [[nodiscard]] Config config() const { return {.lps = lps, .lookahead = least_delay()}; }

  /// A placement that follows the topology. Each worker gets neighbouring groups, or part of a group if there
  /// are fewer groups than workers.
  [[nodiscard]] unsigned worker_of(LpId lp, unsigned workers) const {
    const unsigned unit = lps / group_size >= workers ? group_size : 1;
    return ((position_of[lp] / unit + 1) * workers - 1) / (lps / unit);
  }

 private:
  void number_lps() {
    lp_at.resize(lps);
    std::iota(lp_at.begin(), lp_at.end(), 0);
    if (is_shuffled) std::ranges::sort(lp_at, {}, suite::mix);
    position_of.resize(lps);
    for (unsigned position = 0; position < lps; ++position) position_of[lp_at[position]] = position;
  }
};

}  // namespace weft::family
