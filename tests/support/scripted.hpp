// One model whose handlers are given at run time, so that many tests share one compiled simulation.
#pragma once

#include <cstdint>
#include <functional>
#include <tuple>
#include <vector>

#include <weft/weft.hpp>

namespace weft::test {

struct Scripted {
  struct State {
    std::int64_t count = 0;
    std::uint64_t digest = 0;
    Timer timer;

    friend bool operator==(const State&, const State&) = default;
  };
  using Event = std::int64_t;
  using Record = std::int64_t;
  using Ctx = Context<Scripted>;

  std::function<void(State&, Ctx&)> on_init;
  std::function<void(State&, Event, Ctx&)> on_event;

  void init(State& state, Ctx& ctx) const {
    if (on_init) on_init(state, ctx);
  }
  void handle(State& state, const Event& event, Ctx& ctx) const {
    ++state.count;
    if (on_event) on_event(state, event, ctx);
  }
};

using Sim = Simulation<Scripted>;
using State = Scripted::State;
using Ctx = Scripted::Ctx;
using Event = Scripted::Event;
using Line = std::tuple<Time, LpId, std::int64_t>;

inline void collect_records(Sim& sim, std::vector<Line>& lines) {
  sim.on_record([&lines](Time time, LpId lp, std::int64_t record) { lines.emplace_back(time, lp, record); });
}

/// The values of all the records of a run to the end.
inline std::vector<std::int64_t> recorded_values(const Scripted& model, const Config& config) {
  Sim sim(model, config);
  std::vector<std::int64_t> values;
  sim.on_record([&](Time, LpId, std::int64_t record) { values.push_back(record); });
  sim.run();
  return values;
}

inline std::vector<State> states_of(const Sim& sim) {
  std::vector<State> states;
  states.reserve(sim.config().lps);
  for (LpId lp = 0; lp < sim.config().lps; ++lp) states.push_back(sim.state(lp));
  return states;
}

/// Each LP starts `tokens` events, which hop to random LPs after `delay(ctx)`.
inline Scripted hopping(int tokens, const std::function<Time(Ctx&)>& delay) {
  return {[=](State&, Ctx& ctx) {
            for (int token = 0; token < tokens; ++token) ctx.send(ctx.self(), delay(ctx), token);
          },
          [=](State& state, Event event, Ctx& ctx) {
            state.digest = state.digest * 31 + static_cast<std::uint64_t>(event) + ctx.sender();
            const LpId to = ctx.random().below(ctx.lp_count());
            ctx.send(to, delay(ctx), static_cast<Event>(state.digest % 1000));
          }};
}

/// Hops of mean 1, and at least `least`.
inline Scripted hopping(int tokens, Time least = 0) {
  return hopping(tokens, [=](Ctx& ctx) { return least + ctx.random().exponential(1 - least); });
}

}  // namespace weft::test
