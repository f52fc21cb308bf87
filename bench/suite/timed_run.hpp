// Times one run of a model, and prints a line that the scripts compare with that of the sequential run.
#pragma once

#include <chrono>
#include <cinttypes>
#include <cstdio>
#include <utility>

#include <weft/weft.hpp>
#include "mix.hpp"

namespace weft::suite {

/// Prints the seconds, the committed events and a digest of the result. Prints "none" if `config` needs a
/// lookahead that the model lacks. The seconds include constructing the simulation. On a virtual machine, they
/// are the virtual time of the run instead.
///
/// The model's `State` must have a `digest` that depends on every event that the LP has handled.
template <class Model>
void print_timed_run(Model model, const Config& config, Time end) {
  if (config.sync == Sync::window && config.lookahead == 0) {
    std::puts("none");
    return;
  }
  const auto start = std::chrono::steady_clock::now();
  Simulation<Model> simulation(std::move(model), config);
  const Result result = simulation.run_until(end);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

  std::uint64_t digest = result.checksum;
  for (LpId lp = 0; lp < config.lps; ++lp) digest = mix(digest ^ simulation.state(lp).digest);
  const double seconds = config.virtual_machine ? result.wall_seconds : elapsed.count();
  std::printf("%.6f %" PRIu64 " %016" PRIx64 "\n", seconds, result.committed_events, digest);
}

}  // namespace weft::suite
