// What a run reports, while it is under way and when it ends.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "basics.hpp"
#include "blocks.hpp"
#include "counters.hpp"
#include "rollback_sources.hpp"

namespace weft {

enum class StopReason {
  end_time,    ///< Events remain, at or after the time asked for.
  drained,     ///< No event is left.
  stopped,     ///< A handler called `stop()`.
  interrupted  ///< `interrupt()` was called.
};

/// What a GVT algorithm did.
struct GvtStatistics {
  std::uint64_t control_messages = 0;              ///< Requests to start a round or to report.
  std::uint64_t report_messages = 0;               ///< Local values on their way to being combined.
  std::uint64_t notify_messages = 0;               ///< Announcements of a new GVT.
  std::uint64_t acknowledgements = 0;              ///< Acknowledgements sent as separate messages.
  std::uint64_t piggybacked_acknowledgements = 0;  ///< Acknowledgements attached to parcels of events.
  double seconds_per_round = 0;                    ///< Mean time from the start of a round to its result.
  double indices_per_report = 0;                   ///< LB-EBT: mean number of bulk indices in a report.

  // Measured only under `Config::profile`, and 0 otherwise.
  double accuracy = 0;    ///< Mean of estimated GVT divided by true GVT.
  double lag_time = 0;    ///< Mean of true GVT minus estimated GVT, in simulated time.
  double lag_events = 0;  ///< Mean number of events that lie between the two, over all workers.

  std::uint64_t max_indices_per_report = 0;  ///< LB-EBT: the most bulk indices in any report. Always measured.
};

struct WorkerResult : Counters {
  std::optional<int> cpu;  ///< The CPU that the worker is bound to, if it is.
  TimeSpent seconds;
  detail::Blocks blocks;          ///< Internal: for the reports of predictions.
  detail::Overheads overheads{};  ///< Internal.
};

/// One choice that the tuner made. It applied until the next choice.
struct Tuning {
  Time time = 0;  ///< The simulated time of the choice.
  unsigned workers = 1;
  std::uint64_t moved_lps = 0;  ///< The LPs that it moved to another worker.
  std::string reason;
};

/// Counters and times cover every run since the simulation began.
struct Result : Counters {
  StopReason reason = StopReason::drained;
  Time time = 0;            ///< The simulated time reached. If `drained`, the time of the last event.
  double wall_seconds = 0;  ///< Spent in `init` and in running.
  double event_rate = 0;    ///< Committed events per wall second.
  std::uint64_t peak_memory_bytes = 0;  ///< Of this simulation, as `Config::memory_limit` counts it.
  std::uint64_t checksum = 0;  ///< Covers the time, sender and order of every event that every LP committed.
  GvtStatistics gvt;
  std::vector<WorkerResult> workers;  ///< One for each of `Config::threads`, whether or not it was needed.
  std::vector<Tuning> tuning;         ///< The first choice and the latest ones, 32 at most.
  /// The time of the LP that is furthest ahead. It equals `time`, unless an interrupt could not wait for the
  /// other LPs to catch up.
  Time foremost_time = 0;
  std::optional<RollbackSources> rollback_sources{};  ///< Measured only under `Config::profile`.
};

/// A chain of at least 20 events at the same time, each sent by the previous one with no delay. It may be an
/// endless loop.
struct Standstill {
  Time time = 0;
  std::uint64_t steps = 0;  ///< Its length so far.
  double seconds = 0;       ///< For how long it has been seen to grow.
  std::vector<LpId> lps{};  ///< A sample of the LPs that it has recently passed through, in ascending order.
  std::vector<std::string> names{};  ///< The model's `lp_name` for each of `lps`, or an empty string.
};

/// A progress report of a run that is under way.
struct Progress {
  Time gvt = 0;  ///< Every event before this time is committed.
  std::uint64_t committed_events = 0;
  std::uint64_t processed_events = 0;
  std::uint64_t rolled_back_events = 0;
  std::uint64_t memory_bytes = 0;
  double wall_seconds = 0;
  std::optional<Standstill> standstill{};  ///< Empty while time advances, however slowly.
};

}  // namespace weft
