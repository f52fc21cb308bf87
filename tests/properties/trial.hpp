// One trial: a random model under random settings, against the reference simulator and the sequential run.
#pragma once

#include <cstdint>
#include <string>

namespace weft::test {

enum class Backend { virtual_machine, threads, ranks };

enum class Perturbation {
  none,     ///< As in any run.
  erratic,  ///< Modes change, LPs move and interrupts come at seeded points.
  resumed,  ///< That, and the run is saved at seeded points and loaded under other settings.
  hosted,   ///< As `erratic`, under a random sequence of the host's calls.
};

/// Returns what went wrong, or nothing. The seed decides the model, the settings and the schedule.
std::string run_trial(std::uint64_t seed, Backend backend, Perturbation perturbation,
                      std::uint32_t most_events);

}  // namespace weft::test
