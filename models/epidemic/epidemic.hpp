// An SIR epidemic on a contact network, with one LP for each node.
//
// When a node is infected, it draws the length of its illness, and the time at which it will pass the infection
// to each neighbour. It sends only the contacts that precede its recovery, so no event ever has to be
// cancelled.
#pragma once

#include <cstddef>
#include <limits>
#include <memory>

#include <weft/weft.hpp>
#include "../../formats/graph/graph.hpp"

namespace weft::detail {

enum class Transmission {
  exponential,  ///< At the infection rate, whatever the edge's weight.
  edge          ///< After a delay equal to the edge's weight.
};

struct Epidemic {
  static constexpr Time not_yet = std::numeric_limits<Time>::infinity();

  struct State {
    Time infected = not_yet;
    Time recovered = not_yet;
  };

  /// A contact from a neighbour, or the node's own recovery timer. The sender shows which, so the event has no
  /// data.
  struct Event {};

  enum class Record { infected, recovered };

  std::shared_ptr<const Graph> graph;
  LpId source = 0;
  double infection_rate = 1;
  double recovery_rate = 0;  ///< 0: nobody recovers.
  Transmission transmission = Transmission::exponential;
  bool unweighted = false;  ///< Every edge counts as 1.

  void init(State& /*state*/, Context<Epidemic>& ctx) const {
    if (ctx.self() == source) ctx.send(source, 0, {});
  }

  void handle(State& state, const Event& /*event*/, Context<Epidemic>& ctx) const {
    if (state.infected == not_yet) {
      state.infected = ctx.now();
      ctx.emit_record(Record::infected);
      spread(ctx);
    } else if (ctx.sender() == ctx.self()) {
      state.recovered = ctx.now();
      ctx.emit_record(Record::recovered);
    }
  }

 private:
  static Time wait_at_rate(double rate, Random& random) {
    return rate > 0 ? random.exponential(1 / rate) : not_yet;
  }

  Time crossing_time(std::size_t edge, Context<Epidemic>& ctx) const {
    if (transmission == Transmission::exponential) return wait_at_rate(infection_rate, ctx.random());
    return unweighted ? 1 : graph->weight(ctx.self(), edge);
  }

  void spread(Context<Epidemic>& ctx) const {
    const Time illness = wait_at_rate(recovery_rate, ctx.random());
    if (illness != not_yet) ctx.start_timer(illness, {});
    const auto neighbours = graph->neighbours(ctx.self());
    for (std::size_t edge = 0; edge < neighbours.size(); ++edge) {
      if (neighbours[edge] == ctx.sender()) continue;
      const Time delay = crossing_time(edge, ctx);
      if (delay < illness) ctx.send(neighbours[edge], delay, {});
    }
  }
};

}  // namespace weft::detail
