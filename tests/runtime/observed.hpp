// A model with `observe`, names and several random streams, whose functions are given at run time.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <variant>
#include <vector>

#include <weft/weft.hpp>

namespace weft::test {

/// Its `State` and its `Global` own memory. So states are saved periodically, and no earlier `Global` is kept.
struct Observed {
  struct Tick {};
  struct Order {
    std::uint64_t amount = 0;
  };
  using Event = std::variant<Tick, Order>;
  struct State {
    std::uint64_t count = 0;
    std::vector<std::uint64_t> seen;

    friend bool operator==(const State&, const State&) = default;
  };
  struct Global {
    std::vector<std::uint64_t> totals;
  };
  using Record = std::uint64_t;
  using Ctx = Context<Observed>;
  using View = World<Observed>;
  static constexpr unsigned random_streams = 2;

  std::function<void(Global&, View&)> on_observe{};
  std::function<void(State&, const Event&, Ctx&)> on_event{};
  /// Each LP has a `Tick` at each whole time from 1 to this.
  Time last_tick = 0;
  std::vector<Link> declared_links{};

  static std::string lp_name(LpId lp) { return "gate " + std::string(1, static_cast<char>('A' + lp % 26)); }
  [[nodiscard]] std::vector<Link> links(LpId /*lps*/) const { return declared_links; }

  void init(State& /*state*/, Ctx& ctx) const {
    if (last_tick > 0) ctx.send(ctx.self(), 1, Tick{});
  }
  void handle(State& state, const Event& event, Ctx& ctx) const {
    ++state.count;
    if (std::holds_alternative<Tick>(event) && ctx.now() < last_tick) ctx.send(ctx.self(), 1, Tick{});
    if (on_event) on_event(state, event, ctx);
  }
  void observe(Global& global, View& world) const {
    if (on_observe) on_observe(global, world);
  }
};

}  // namespace weft::test
