#include "pooled_result.hpp"

#include <algorithm>

#include "../runtime/workers/statistics.hpp"
#include "../sched/rollback_tally.hpp"

namespace weft::detail {
namespace {

struct RankFigures {
  Counters counters;
  GvtStatistics gvt;
  std::uint64_t checksum;
  std::uint64_t peak_memory_bytes;
  double wall_seconds;
  double event_rate;
};

// Means are accumulated as weighted sums.
void add_weighted(GvtStatistics& total, const RankFigures& part, double share) {
  for (const auto count :
       {&GvtStatistics::control_messages, &GvtStatistics::report_messages, &GvtStatistics::notify_messages})
    total.*count += part.gvt.*count;
  total.seconds_per_round += part.gvt.seconds_per_round;  // Only one worker times the rounds.
  total.indices_per_report += part.gvt.indices_per_report * static_cast<double>(part.gvt.report_messages);
  total.max_indices_per_report = std::max(total.max_indices_per_report, part.gvt.max_indices_per_report);
  total.accuracy += part.gvt.accuracy * share;
  total.lag_time += part.gvt.lag_time * share;
  total.lag_events += part.gvt.lag_events;
}

// A pair is counted on the rank of the LP that was rolled back, so the worst pairs of all are among these.
std::string pack_rollback_sources(const RollbackSources& sources) {
  std::string packed = plain_bytes(sources.primary) + plain_bytes(sources.secondary) +
                       plain_bytes(sources.forced) + plain_bytes(sources.pairs.size());
  for (const RollbackSources::Pair& pair : sources.pairs) packed += plain_bytes(pair);
  return packed;
}

RollbackSources take_rollback_sources(std::string_view& bytes) {
  RollbackSources sources;
  for (RollbackSources::Kind* kind : {&sources.primary, &sources.secondary, &sources.forced})
    *kind = take_plain<RollbackSources::Kind>(bytes);
  sources.pairs.resize(take_plain<std::size_t>(bytes));
  for (RollbackSources::Pair& pair : sources.pairs) pair = take_plain<RollbackSources::Pair>(bytes);
  return sources;
}

}  // namespace

Result pool_over_ranks(Ranks& ranks, const Result& own) {
  const Counters& counters = own;
  std::string packed = plain_bytes(
      RankFigures{counters, own.gvt, own.checksum, own.peak_memory_bytes, own.wall_seconds, own.event_rate});
  packed += pack_rollback_sources(own.rollback_sources.value_or(RollbackSources{}));
  for (const WorkerResult& worker : own.workers) packed += plain_bytes(worker);
  Result all;
  RollbackTally rollbacks;
  all.reason = own.reason;
  all.time = own.time;
  all.foremost_time = own.foremost_time;
  double events_run = 0;  // Excludes the events from before a checkpoint was loaded.
  for (std::string_view part : ranks.exchange(packed)) {
    const auto figures = take_plain<RankFigures>(part);
    add_counters(all, figures.counters);
    all.gvt_rounds += figures.counters.gvt_rounds;
    all.gvt_messages += figures.counters.gvt_messages;
    add_weighted(all.gvt, figures, 1.0 / ranks.size());
    all.checksum += figures.checksum;
    all.peak_memory_bytes = std::max(all.peak_memory_bytes, figures.peak_memory_bytes);
    all.wall_seconds = std::max(all.wall_seconds, figures.wall_seconds);
    events_run += figures.event_rate * figures.wall_seconds;
    rollbacks.add(take_rollback_sources(part));
    while (!part.empty()) all.workers.push_back(take_plain<WorkerResult>(part));
  }
  if (all.wall_seconds > 0) all.event_rate = events_run / all.wall_seconds;
  all.gvt.indices_per_report /= static_cast<double>(std::max<std::uint64_t>(1, all.gvt.report_messages));
  for (WorkerResult& worker : all.workers) worker.gvt_rounds = all.gvt_rounds;
  if (own.rollback_sources) all.rollback_sources = rollbacks.sources();
  return all;
}

}  // namespace weft::detail
