// One model for all tests of processes. Each test gives it a first process.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <functional>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include <weft/process.hpp>
#include "../../base/text.hpp"

namespace weft::test::processes {

struct Stage {
  using Message = int;
  using Record = std::string;
  struct Global {
    int total = 0;
  };
  struct State {
    Resource resource{1, "dock"};
    Resource other;
    Store<int> store;
    Level level;
    Condition condition;
    Claim kept;
    std::vector<ProcessId> ids;
    std::array<Tally, 2> tallies;
    int count = 0;
  };
  using Script = std::function<weft::Process(State&, Environment<Stage>&)>;
  static constexpr unsigned random_streams = 2;

  Script script;
  std::function<void(Global&, World<Stage>&)> observer{};

  weft::Process start(State& state, Environment<Stage>& env) const { return script(state, env); }
  void observe(Global& global, World<Stage>& world) const {
    if (observer) observer(global, world);
  }
  static std::string lp_name(LpId lp) { return lp == 1 ? "harbour" : ""; }
  static void reset_statistics(State& state, Time /*now*/) { state.tallies = {}; }
};

using weft::Process;
using State = Stage::State;
using Env = Environment<Stage>;
using StageSimulation = Simulation<Processes<Stage>>;
using Log = std::vector<std::string>;
using testing::HasSubstr;

inline constexpr Time for_ever = std::numeric_limits<Time>::infinity();

inline StageSimulation simulation_of(Stage::Script script, const Config& config = {.lps = 1}) {
  return {Stage{std::move(script)}, config};
}

/// Runs until no event is left. Each record becomes a line such as "2.5 text".
inline Log log_of(StageSimulation& simulation) {
  Log log;
  simulation.on_record([&](Time time, LpId /*lp*/, const std::string& text) {
    log.push_back(detail::number_text(time) + ' ' + text);
  });
  simulation.run();
  simulation.on_record(nullptr);
  return log;
}

inline Log log_of(Stage::Script script) {
  StageSimulation simulation = simulation_of(std::move(script));
  return log_of(simulation);
}

inline std::string error_of(Stage::Script script) {
  try {
    simulation_of(std::move(script)).run();
  } catch (const ModelError& error) {
    return error.what();
  }
  return "no error";
}

/// Records how a wait has ended.
inline void report(Env& env, const std::string& name, bool has_succeeded) {
  env.emit(name + (has_succeeded ? " done" : env.interrupted() ? " interrupted" : " gave up"));
}

inline Process sleeper(Env& env, const char* name, Time delay) { report(env, name, co_await env.hold(delay)); }

/// Arrives at `arrival`, and uses the resource for `duration`.
inline Process user(Env& env, Resource& resource, const char* name, Time arrival, Time duration,
                    AcquireOptions options = {}) {
  co_await env.hold(arrival - env.now());
  const Claim claim = co_await env.acquire(resource, options);
  if (!claim) co_return report(env, name, false);
  env.emit(name + std::string(" begins"));
  if (!co_await env.hold(duration))
    env.emit(name + std::string(claim.preempted() ? " preempted" : " interrupted"));
}

}  // namespace weft::test::processes
