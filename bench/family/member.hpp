// The model that a `Plan` describes. Jobs arrive at an LP, stay for a while, and leave for another.
#pragma once

#include <array>
#include <cstdint>

#include <weft/weft.hpp>
#include "../suite/mix.hpp"
#include "plan.hpp"
#include "stores.hpp"

namespace weft::family {

template <class Data>
struct Member {
  static constexpr Time mean_stay = 1, mean_travel = 0.2, patience = 20;

  struct Event {
    enum { arrive, leave, timeout } kind;
    std::uint64_t key;
  };
  struct State {
    Data data{};
    Timer timer;
    std::uint64_t digest = 0;
  };
  using Context = weft::Context<Member>;

  const Plan* plan;

  void init(State& state, Context& ctx) const {
    fill(state.data, plan->items);
    if (!is_server(plan->position_of[ctx.self()])) begin_stay(ctx.self(), ctx);
  }

  void handle(State& state, const Event& event, Context& ctx) const {
    state.digest = suite::work(suite::mix(state.digest + event.key), plan->work_rounds);
    update(state.data, state.digest);
    if (event.kind == Event::timeout) return;
    const unsigned position = plan->position_of[ctx.self()];
    if (is_server(position)) return pass_on(ctx.sender(), state, ctx);
    if (event.kind == Event::arrive || is_source(position)) begin_stay(state.digest, ctx);
    if (event.kind == Event::arrive) return;
    if (plan->has_timeouts) {
      ctx.cancel(state.timer);
      state.timer = ctx.start_timer(patience, {Event::timeout, 0});
    }
    const unsigned next = next_position(position, ctx.random());
    if (next < plan->lps) pass_on(plan->lp_at[next], state, ctx);
  }

  [[nodiscard]] bool is_server(unsigned position) const {
    return plan->shape == Shape::servers && position % plan->group_size == 0;
  }

  /// The first stage makes a new job whenever one leaves.
  [[nodiscard]] bool is_source(unsigned position) const {
    return plan->shape == Shape::stages && position < plan->group_size;
  }

  static void begin_stay(std::uint64_t key, Context& ctx) {
    ctx.send(ctx.self(), ctx.random().exponential(mean_stay), {Event::leave, key});
  }

  void pass_on(LpId to, const State& state, Context& ctx) const {
    const bool is_random = plan->delay == Delay::spread || plan->delay == Delay::lookahead;
    const Time delay = plan->least_delay() + (is_random ? ctx.random().exponential(mean_travel) : 0);
    ctx.send(to, delay, {Event::arrive, state.digest});
  }

  /// Returns `lps` or more for a job that leaves the last stage.
  unsigned next_position(unsigned position, Random& random) const {
    const unsigned size = plan->group_size, lps = plan->lps;
    const auto first_of_group = [&] {
      return (random.bernoulli(plan->leak) ? random.below(lps) : position) / size * size;
    };
    switch (plan->shape) {
      case Shape::clusters: {
        const unsigned first = first_of_group();
        return first + random.below(size);
      }
      case Shape::grid:
        return (position + std::array{1U, size, lps - 1, lps - size}[random.below(4)]) % lps;
      case Shape::stages:
        return (position / size + 1) * size + random.below(size);
      case Shape::servers:
        return first_of_group();
      case Shape::anywhere:
        break;
    }
    return random.below(lps);
  }
};

/// Calls `use` with the model, whose type depends on the plan's store. The model refers to `plan`.
auto with_member(const Plan& plan, const auto& use) {
  switch (plan.store) {
    case Store::deque:
      return use(Member<Deque>{&plan});
    case Store::tree:
      return use(Member<Tree>{&plan});
    case Store::hash:
      return use(Member<Hash>{&plan});
    case Store::array:
      return use(Member<Array>{&plan});
    case Store::word:
      break;
  }
  return use(Member<Word>{&plan});
}

}  // namespace weft::family
