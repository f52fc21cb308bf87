// What a run reports, while it goes and when it ends.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "weft/gvt/options.hpp"
#include "weft/gvt/stamp.hpp"
#include "weft/sched/blocks.hpp"
#include "weft/sched/counters.hpp"

namespace weft {

enum class StopReason {
  end_time,    ///< Events remain, at or after the time asked for.
  drained,     ///< No event is left.
  stopped,     ///< A handler called `stop()`.
  interrupted  ///< `interrupt()` was called.
};

struct WorkerResult : Counters {
  std::optional<int> cpu;  ///< The CPU that the worker is bound to, if it is.
  TimeSpent seconds;
  detail::Blocks blocks;  ///< Internal: for the reports of predictions.
};

/// One choice that Weft made. It held until the next.
struct Tuning {
  Time time = 0;  ///< How far the simulation had come.
  unsigned workers = 1;
  std::uint64_t moved_lps = 0;  ///< That went to another worker for it.
  std::string reason;
};

/// Counters and times cover every run since the simulation began.
struct Result : Counters {
  StopReason reason = StopReason::drained;
  Time time = 0;            ///< How far the simulation has come; when drained, the time of its last event.
  double wall_seconds = 0;  ///< Spent in `init` and in running.
  double event_rate = 0;    ///< Committed events per wall second.
  std::uint64_t peak_memory_bytes = 0;  ///< Of this simulation, as `Config::memory_limit` counts it.
  std::uint64_t checksum = 0;  ///< Covers the time, sender and order of every event that every LP committed.
  GvtStatistics gvt;
  std::vector<WorkerResult> workers;  ///< One for each of `Config::threads`, whether or not it was needed.
  std::vector<Tuning> tuning;         ///< The first choice and the latest ones, 32 at most.
};

/// A glimpse of a run that is under way.
struct Progress {
  Time gvt = 0;  ///< Every event before this time is committed.
  std::uint64_t committed_events = 0;
  std::uint64_t processed_events = 0;
  std::uint64_t rolled_back_events = 0;
  std::uint64_t memory_bytes = 0;
  double wall_seconds = 0;
};

}  // namespace weft
