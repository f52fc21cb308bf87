// Runs one model of the suite in one setting, and prints the seconds, the committed events and a digest of the
// result; or "none", if the setting needs a lookahead that the model lacks. scripts/suite compares the runs.
// The setting "predicted" prints only the speed-up that a calibrated prediction gives for "optimistic".
//
// A model gives its `config()` and its `end`. Its `State` has a `digest`, which depends on all that the LP has
// seen.
#include <algorithm>
#include <array>
#include <chrono>
#include <cinttypes>
#include <cstdio>
#include <iostream>
#include <optional>
#include <string_view>
#include <utility>

#include <weft/weft.hpp>
#include "../../study/calibration/calibration.hpp"
#include "../../study/calibration/load_profile.hpp"
#include "books.hpp"
#include "caches.hpp"
#include "cells.hpp"
#include "circuit.hpp"
#include "collector.hpp"
#include "mix.hpp"
#include "shards.hpp"
#include "spiking.hpp"
#include "torus.hpp"
#include "workshop.hpp"

namespace weft::suite {
namespace {

/// What is not set keeps its default.
struct Setting {
  std::string_view name;
  std::optional<Sync> sync{};
  std::optional<unsigned> threads{};
  std::optional<Placement> placement{};
};

constexpr std::array settings{
    Setting{"default"},
    Setting{"sequential", Sync::sequential},
    Setting{"optimistic", Sync::optimistic, 2},
    Setting{"optimistic-spread", Sync::optimistic, 2, Placement::round_robin},
    Setting{"window", Sync::window, 2},
    Setting{"window-spread", Sync::window, 2, Placement::round_robin},
    Setting{"predicted", Sync::optimistic, 2},
};

template <class Model>
void predict(Config config) {
  const auto run = [](const Config& tried) { return Simulation(Model{}, tried).run_until(Model::end); };
  const Costs costs = detail::calibrate_model(detail::calibrate_machine(), config, run);
  const detail::LoadProfile profile = detail::profile_load(costs.event, config, run);
  config.virtual_machine = VirtualMachine{costs};
  Config alone = config;
  alone.threads = 1;
  alone.sync = Sync::sequential;
  apply_profile(profile, Simulation(Model{}, config).config(), config);
  std::printf("%.4f\n", run(config).event_rate / run(alone).event_rate);
}

template <class Model>
void run(const Setting& setting) {
  Config config = Model::config();
  config.sync = setting.sync.value_or(config.sync);
  config.threads = setting.threads.value_or(config.threads);
  config.placement = setting.placement.value_or(config.placement);
  if (config.sync == Sync::window && config.lookahead == 0) {
    std::puts("none");
    return;
  }
  if (setting.name == "predicted") return predict<Model>(config);

  Model model;
  const auto start = std::chrono::steady_clock::now();
  Simulation<Model> simulation(std::move(model), config);
  const Result result = simulation.run_until(Model::end);
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;

  std::uint64_t digest = result.checksum;
  for (LpId lp = 0; lp < config.lps; ++lp) digest = mix(digest ^ simulation.state(lp).digest);
  std::printf("%.4f %" PRIu64 " %016" PRIx64 "\n", seconds.count(), result.committed_events, digest);
}

struct Entry {
  std::string_view name;
  void (*run)(const Setting&);
};

constexpr std::array models{
    Entry{"books", run<Books>},     Entry{"caches", run<Caches>},       Entry{"cells", run<Cells>},
    Entry{"circuit", run<Circuit>}, Entry{"collector", run<Collector>}, Entry{"shards", run<Shards>},
    Entry{"spiking", run<Spiking>}, Entry{"torus", run<Torus>},         Entry{"workshop", run<Workshop>},
};

int refuse() {
  std::cerr << "Usage: weft_suite MODEL SETTING\n       weft_suite --list\nModels:";
  for (const Entry& model : models) std::cerr << ' ' << model.name;
  std::cerr << "\nSettings:";
  for (const Setting& setting : settings) std::cerr << ' ' << setting.name;
  std::cerr << '\n';
  return 2;
}

int run_named(std::string_view model_name, std::string_view setting_name) {
  const auto model = std::ranges::find(models, model_name, &Entry::name);
  const auto setting = std::ranges::find(settings, setting_name, &Setting::name);
  if (model == models.end() || setting == settings.end()) return refuse();
  model->run(*setting);
  return 0;
}

}  // namespace
}  // namespace weft::suite

int main(int argc, char** argv) {
  if (argc == 2 && std::string_view(argv[1]) == "--list") {
    for (const auto& model : weft::suite::models) std::cout << model.name << '\n';
    return 0;
  }
  return argc == 3 ? weft::suite::run_named(argv[1], argv[2]) : weft::suite::refuse();
}
