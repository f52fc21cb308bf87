// PHOLD, the usual benchmark of parallel simulation: a population of events hops among the LPs for ever.
#pragma once

#include <cstdint>
#include <memory>
#include <type_traits>
#include <utility>

#include <weft/weft.hpp>
#include "../formats/graph/graph.hpp"
#include "delays.hpp"
#include "options.hpp"
#include "payload.hpp"
#include "spin.hpp"

namespace weft::detail {

/// Having a `Record` costs a little in every event, so PHOLD without a payload has none.
template <class EventType>
struct PholdRecord {};

template <>
struct PholdRecord<Payload> {
  using Record = LpId;  ///< The sender of the event.
};

/// `EventType` is `NoPayload` or `Payload`. Every other option is a run-time branch, which is well predicted,
/// so that the engine is instantiated for only two models.
template <class EventType>
class Phold : public PholdRecord<EventType> {
 public:
  struct State {
    std::int32_t surplus = 0;  ///< Events sent by this LP's handlers, minus events handled.
  };
  using Event = EventType;

  /// `lookahead` is at most `options.mean`. With a graph, there must be one LP for each of its nodes.
  Phold(const PholdOptions& options, Time lookahead, std::shared_ptr<const Graph> graph = nullptr,
        bool times_are_rounded = false)
      : options_(options),
        delays_(options.delay, options.mean, lookahead),
        graph_(std::move(graph)),
        times_are_rounded_(times_are_rounded) {}

  void init(State& /*state*/, Context<Phold>& ctx) const {
    for (std::uint32_t count = 0; count < options_.events_per_lp; ++count) send(ctx.self(), ctx);
  }

  void handle(State& state, const Event& event, Context<Phold>& ctx) const {
    if constexpr (carries_payload) {
      event.check(options_.payload,
                  {.sender = ctx.sender(), .receiver = ctx.self(), .arrival = payload_time(ctx.now())});
      ctx.emit_record(ctx.sender());
    }
    if (options_.work_ns != 0) [[unlikely]] {
      if (ctx.self() < options_.work_share * ctx.lp_count()) spin(options_.work_ns);
    }
    int children = options_.population == Population::fixed ? 1 : draw_children(state, ctx);
    for (; children > 0; --children) send(draw_destination(ctx), ctx);
  }

 private:
  static constexpr bool carries_payload = std::is_same_v<EventType, Payload>;

  // Each LP's surplus is a random walk, bounded by half its initial events in either direction. So the
  // population can neither die out nor explode, and no LP needs to know its size.
  int draw_children(State& state, Context<Phold>& ctx) const {
    const std::int64_t initial = options_.events_per_lp;
    const int change = static_cast<int>(ctx.random().below(3)) - 1;
    const std::int64_t surplus = state.surplus + change;
    if (surplus < -(initial / 2) || surplus > (initial + 1) / 2) return 1;
    state.surplus += change;
    return 1 + change;
  }

  LpId draw_destination(Context<Phold>& ctx) const {
    if (!ctx.random().bernoulli(options_.remote)) return ctx.self();
    if (!graph_) return static_cast<LpId>(ctx.random().below(ctx.lp_count()));
    const auto neighbours = graph_->neighbours(ctx.self());
    return neighbours.empty() ? ctx.self() : neighbours[ctx.random().below(neighbours.size())];
  }

  // The arrival time to put in a payload. It is 0 if the engine rounds times, since the sender cannot predict
  // it then.
  [[nodiscard]] Time payload_time(Time arrival) const { return times_are_rounded_ ? 0 : arrival; }

  void send(LpId to, Context<Phold>& ctx) const {
    const Time delay = delays_.draw(ctx);
    if constexpr (carries_payload) {
      ctx.send(to, delay,
               Payload(options_.payload,
                       {.sender = ctx.self(), .receiver = to, .arrival = payload_time(ctx.now() + delay)}));
    } else {
      ctx.send(to, delay, NoPayload{});
    }
  }

  PholdOptions options_;
  Delays delays_;
  std::shared_ptr<const Graph> graph_;
  bool times_are_rounded_;
};

}  // namespace weft::detail
