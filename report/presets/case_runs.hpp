// Runs the CPU and disk case study with several seeds, on the Petri net or on the real scheduler.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "../../study/petri/scenario.hpp"
#include "preset_runner.hpp"
#include "sample.hpp"

namespace weft::detail {

/// Each sample has one value for each seed.
struct StationCounts {
  Sample rollbacks;
  Sample messages;
  Sample anti_messages;

  [[nodiscard]] Sample rollback_share() const { return rollbacks / messages; }
  [[nodiscard]] Sample anti_share() const { return anti_messages / messages; }
};

struct CaseRuns {
  /// The sum over both stations.
  [[nodiscard]] Sample total(Sample StationCounts::* count) const;

  std::array<StationCounts, 2> stations{};
  Sample seconds{};
  unsigned runaways = 0;
  std::vector<std::uint64_t> committed_events{};
  std::vector<WorkerResult> first_workers{};  ///< From the real scheduler's run with the first seed.
};

/// A run whose rollbacks cascade without end is abandoned, and contributes no values.
CaseRuns run_on_net(PresetRunner& runner, const petri::Scenario& scenario);

/// Uses the application and the costs of `scenario`. Without batches, a worker handles one event per step.
CaseRuns run_on_scheduler(PresetRunner& runner, const petri::Scenario& scenario, const std::string& options,
                          bool has_batches = true);

}  // namespace weft::detail
