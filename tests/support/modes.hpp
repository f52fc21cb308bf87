// The ways of running a simulation that must all give the sequential result.
#pragma once

#include <gtest/gtest.h>

#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include <weft/weft.hpp>
#include "../../base/enumerators.hpp"
#include "forced_policy.hpp"
#include "seeds.hpp"

namespace weft::test {

struct Mode {
  std::string name;
  Config config;
  std::optional<ForcedChoice> forced{};  ///< It takes effect through `InModes::start` or `InModes::prepare`.

  friend void PrintTo(const Mode& mode, std::ostream* out) { *out << mode.name; }
};

inline Config sequential(Config config) {
  config.sync = Sync::sequential;
  config.virtual_machine.reset();
  return config;
}

inline Config erratic(Config config, std::uint64_t seed = 1) {
  config.virtual_machine = {.costs = {}, .erratic = true, .schedule_seed = seed};
  return config;
}

/// A configuration for real threads. By default, LPs do not move.
inline Config on_threads(unsigned threads, Sync sync = Sync::optimistic,
                         Placement placement = Placement::block) {
  Config config;
  config.placement = placement;
  config.threads = threads;
  config.sync = sync;
  return config;
}

/// The modes that need no lookahead.
inline std::vector<Mode> optimistic_modes() {
  std::vector<Mode> modes{{"sequential", sequential({})}, {"default", {}}};
  for (const unsigned threads : {1, 2, 3, 8})
    modes.push_back(
        {"threads" + std::to_string(threads), on_threads(threads, Sync::optimistic, Placement::automatic)});
  modes.push_back({"virtual", erratic(on_threads(5))});
  if (is_sanitized) return modes;  // There the random models cover the throttles.
  for (const Throttle throttle : detail::enumerators<Throttle>) {
    if (throttle == Config().throttle) continue;
    const std::string name(detail::enumerator_name(throttle));
    Config throttled = on_threads(2);
    throttled.throttle = throttle;
    modes.push_back({"throttle_" + name, throttled});
    throttled.threads = 3;
    modes.push_back({"virtual_throttle_" + name, erratic(throttled, 2)});
  }
  return modes;
}

inline std::vector<Mode> all_modes() {
  std::vector<Mode> modes = optimistic_modes();
  for (const auto& [name, sync] : {std::pair{"null_message", Sync::null_message}, {"window", Sync::window}}) {
    for (const unsigned threads : {1, 2, 5})
      modes.push_back({name + std::to_string(threads), on_threads(threads, sync, Placement::automatic)});
    if (!is_sanitized) modes.push_back({std::string("virtual_") + name, erratic(on_threads(5, sync))});
  }
  return modes;
}

/// One mode on real threads for each GVT algorithm and inbox, and the default.
inline std::vector<Mode> speculating_modes() {
  std::vector<Mode> modes{{"default", {}}, {"tbb", on_threads(2)}};
  modes.back().config.inbox = Inbox::tbb;
  for (const Gvt gvt : detail::enumerators<Gvt>) {
    // These share most of their code with Weft's variants. The random models and tests/gvt run them.
    if (gvt == Gvt::lb_ebt_published || gvt == Gvt::fa_published) continue;
    modes.push_back({std::string(detail::enumerator_name(gvt)), on_threads(2)});
    modes.back().config.gvt = gvt;
  }
  return modes;
}

/// `speculating_modes`, and one mode for each conservative protocol.
inline std::vector<Mode> threaded_modes() {
  std::vector<Mode> modes = speculating_modes();
  for (const Sync sync : {Sync::null_message, Sync::window})
    modes.push_back({std::string(detail::enumerator_name(sync)), on_threads(2, sync)});
  return modes;
}

/// `threaded_modes`, the sequential run, and more workers on the virtual platform.
inline std::vector<Mode> every_algorithm() {
  std::vector<Mode> modes = threaded_modes();
  modes.push_back({"sequential", sequential({})});
  for (const Sync sync : {Sync::optimistic, Sync::null_message, Sync::window})
    modes.push_back({"virtual_" + std::string(detail::enumerator_name(sync)), erratic(on_threads(5, sync))});
  return modes;
}

/// `modes`, and each thing that the tuner can choose: from the start, or after running alone for a while.
inline std::vector<Mode> with_tuner_choices(std::vector<Mode> modes) {
  const auto add = [&](const std::string& name, const ForcedChoice& choice) {
    modes.push_back({"forced_" + name, on_threads(2, Sync::optimistic, Placement::automatic), choice});
  };
  add("alone", {});
  for (const bool speculates : {true, false}) {
    const std::string name = speculates ? "time_warp" : "within_lookahead";
    add(name, {{.workers = 2, .speculates = speculates}});
    add(name + "_later", {{.workers = 2, .speculates = speculates}, 2000});
    add(name + "_supervised", {{.workers = 2, .speculates = speculates, .caller_works = false}});
  }
  return modes;
}

/// A suite whose tests run once in each mode.
class InModes : public testing::TestWithParam<Mode> {
 protected:
  static Config config(LpId lps, Time lookahead = 0) {
    Config config = GetParam().config;
    config.lps = lps;
    config.lookahead = lookahead;
    return config;
  }

  template <class Model>
  static void prepare(Simulation<Model>& sim) {
    if (GetParam().forced && sim.config().sync != Sync::sequential) force(sim, *GetParam().forced);
  }

  template <class Model>
  static Simulation<Model> start(Model model, const Config& config) {
    Simulation<Model> sim(std::move(model), config);
    prepare(sim);
    return sim;
  }
};

inline std::string mode_name(const testing::TestParamInfo<Mode>& info) { return info.param.name; }

#define WEFT_RUN_IN(suite, modes) \
  INSTANTIATE_TEST_SUITE_P(, suite, testing::ValuesIn(modes), weft::test::mode_name)

}  // namespace weft::test
