// A mobile network: calls hold a channel in a cell, and move to a neighbour. Timers, a variant, a vector in the
// state.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <variant>
#include <vector>

#include <weft/weft.hpp>
#include "mix.hpp"

namespace weft::suite {

struct Cells {
  static constexpr LpId side = 64;
  static constexpr std::size_t channels = 40;
  static constexpr Time signalling = 0.05;

  struct Dial {};
  struct HangUp {
    std::uint64_t call;
  };
  struct Leave {
    std::uint64_t call;
  };
  struct Enter {
    std::uint64_t call;
    Time left;
  };
  using Event = std::variant<Dial, HangUp, Leave, Enter>;

  struct Call {
    std::uint64_t id;
    Time ends;
    Timer hang_up, leave;
  };
  struct State {
    std::vector<Call> calls;
    std::uint64_t dialled = 0, digest = 0;
  };
  using Context = weft::Context<Cells>;

  static constexpr Time end = 15;
  static Config config() { return {.lps = side * side, .lookahead = signalling}; }

  void init(State& /*state*/, Context& ctx) const {
    ctx.send(ctx.self(), ctx.random().exponential(0.1), Dial{});
  }

  void handle(State& cell, const Event& event, Context& ctx) const {
    if (std::holds_alternative<Dial>(event)) {
      ctx.send(ctx.self(), ctx.random().exponential(0.1), Dial{});
      admit(cell, std::uint64_t{ctx.self()} << 32 | cell.dialled++, ctx.random().exponential(3), ctx);
    } else if (const auto* enter = std::get_if<Enter>(&event)) {
      admit(cell, enter->call, enter->left, ctx);
    } else if (const auto* hang_up = std::get_if<HangUp>(&event)) {
      release(cell, hang_up->call, ctx);
    } else {
      const Call call = release(cell, std::get<Leave>(event).call, ctx);
      const LpId steps[] = {1, side * side - 1, side, side * side - side};
      ctx.send((ctx.self() + steps[ctx.random().below(4)]) % (side * side), signalling,
               Enter{call.id, call.ends - ctx.now()});
    }
  }

  static void admit(State& cell, std::uint64_t id, Time length, Context& ctx) {
    cell.digest = mix(cell.digest ^ id) + cell.calls.size();
    if (cell.calls.size() == channels) return;
    cell.calls.push_back({id, ctx.now() + length, ctx.start_timer(length, HangUp{id}),
                          ctx.start_timer(ctx.random().exponential(2), Leave{id})});
  }

  static Call release(State& cell, std::uint64_t id, Context& ctx) {
    const auto found = std::ranges::find(cell.calls, id, &Call::id);
    if (found == cell.calls.end()) throw std::logic_error("no such call");
    const Call call = *found;
    cell.calls.erase(found);
    ctx.cancel(call.hang_up);
    ctx.cancel(call.leave);
    return call;
  }
};

}  // namespace weft::suite
