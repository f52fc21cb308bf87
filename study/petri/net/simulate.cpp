#include "simulate.hpp"

#include <memory>
#include <utility>

#include <weft/weft.hpp>

namespace weft::detail::petri {
namespace {

struct NetModel {
  struct State {
    std::unique_ptr<Marking> marking;
    std::vector<FiringCount> firings;
  };
  struct Event {
    std::optional<BegunFiring> ending;  ///< If empty, the event only continues a chain of firings.
  };
  static constexpr bool speculate = false;

  void init(State& state, Context<NetModel>& ctx) const {
    state = {std::make_unique<Marking>(*net), std::vector<FiringCount>(net->transitions.size())};
    ctx.send(ctx.self(), 0, Event{});
  }

  void handle(State& state, const Event& event, Context<NetModel>& ctx) const {
    if (event.ending) end_firing(state, *event.ending, ctx.now());
    if (!fire_enabled(state, ctx)) ctx.send(ctx.self(), 0, Event{}, -1);
    if (settings->watch && !settings->watch(ctx.now(), *state.marking)) ctx.stop();
  }

  // Returns false if it paused before the chain ended. The pause lets even an endless chain be stopped.
  static bool fire_enabled(State& state, Context<NetModel>& ctx) {
    constexpr int longest_chain = 4096;
    for (int fired = 0; fired < longest_chain; ++fired) {
      std::optional<BegunFiring> firing = state.marking->begin_firing(ctx.random());
      if (!firing) return true;
      if (const std::optional<Time> delay = firing->delay) {
        ctx.send(ctx.self(), *delay, Event{std::move(firing)});
      } else {
        end_firing(state, std::move(*firing), ctx.now());
      }
    }
    return false;
  }

  static void end_firing(State& state, BegunFiring firing, Time now) {
    for (Output& output : firing.outputs) state.marking->add(std::move(output));
    FiringCount& ended = state.firings[firing.transition];
    ended = {ended.count + 1, ended.busy + firing.delay.value_or(0), now};
  }

  const Net* net;
  const NetSettings* settings;
};

}  // namespace

NetResult simulate(const Net& net, const NetSettings& settings) {
  check_arcs(net);
  Simulation<NetModel> simulation({&net, &settings},
                                  {.lps = 1, .threads = 1, .seed = settings.seed, .sync = Sync::sequential});
  const Result result = settings.end ? simulation.run_until(*settings.end) : simulation.run();
  return {simulation.state(0).firings, result.reason == StopReason::stopped};
}

}  // namespace weft::detail::petri
