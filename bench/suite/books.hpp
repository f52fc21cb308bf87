// Order books, each a std::map of about 1,000 prices. An order may set off another elsewhere. There is no
// lookahead.
#pragma once

#include <cstdint>
#include <map>

#include <weft/weft.hpp>
#include "mix.hpp"

namespace weft::suite {

struct Books {
  struct Event {
    std::uint32_t price, size;
  };
  struct State {
    std::map<std::uint32_t, std::uint32_t> resting;
    std::uint64_t digest = 0;
  };
  using Context = weft::Context<Books>;

  static constexpr Time end = 150;
  static Config config() { return {.lps = 512}; }

  static void order(LpId book, Context& ctx) {
    const Event event{ctx.random().below(2000U), 1 + ctx.random().below(100U)};
    ctx.send(book, ctx.random().exponential(1), event);
  }

  void init(State& book, Context& ctx) const {
    for (std::uint32_t price = 0; price < 2000; price += 2) book.resting[price] = 10;
    for (int i = 0; i < 8; ++i) order(ctx.self(), ctx);
  }

  void handle(State& book, const Event& event, Context& ctx) const {
    const auto [level, is_new] = book.resting.try_emplace(event.price, event.size);
    book.digest = mix(book.digest + level->second);
    if (!is_new) book.resting.erase(level);
    const LpId next = ctx.random().bernoulli(0.1) ? ctx.random().below(ctx.lp_count()) : ctx.self();
    order(next, ctx);
  }
};

}  // namespace weft::suite
