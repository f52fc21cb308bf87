// One run of the net, and what its firings say about Time Warp.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "../../formats/json/value.hpp"
#include "scenario.hpp"

namespace weft::detail::petri {

/// In seconds. The parts add up to the length of the run.
struct TimeSplit {
  double events = 0;         ///< Running events that were not undone.
  double undone_events = 0;  ///< Running events that were undone.
  double rollback = 0;       ///< Undoing events.
  double messages = 0;       ///< Sending and receiving messages.
  double anti_messages = 0;  ///< Sending and receiving anti-messages.
  double idle = 0;           ///< With nothing to do, or held back by a subnet.
};

struct ProcessMetrics {
  std::string name;
  std::uint64_t committed_events = 0;
  std::uint64_t rolled_back_events = 0;
  std::uint64_t rollbacks = 0;
  std::uint64_t messages = 0;       ///< Sent to other processes.
  std::uint64_t anti_messages = 0;  ///< Sent to other processes.
  TimeSplit time{};
};

/// Why a run ended. It is abandoned if its rollbacks multiply, so that it would not end in any useful time.
enum class RunEnd { end_time, interrupted, abandoned };

struct Metrics {
  RunEnd end = RunEnd::end_time;
  double seconds = 0;  ///< Until the last process has done its last work.
  /// The time of the committed events on one processor, counting only the event cost.
  double sequential_seconds = 0;
  std::map<std::string, std::uint64_t> firings{};  ///< By the transition's name, over all blocks.
  std::vector<ProcessMetrics> processes{};

  /// Not a number if no event ran.
  [[nodiscard]] double speedup() const { return sequential_seconds / seconds; }
};

/// `should_continue` is called with GVT at the start, and then regularly. If it returns false, the run is
/// interrupted.
Metrics run_net(const Scenario& scenario, std::uint64_t seed,
                const std::function<bool(Time)>& should_continue = {});

/// All members except `end`.
Fields metric_fields(const Metrics& metrics);

}  // namespace weft::detail::petri
