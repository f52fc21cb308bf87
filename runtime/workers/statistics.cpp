#include "statistics.hpp"

#include <algorithm>

namespace weft::detail {

void add_counters(Counters& total, const Counters& part) {
  for (const auto counter :
       {&Counters::committed_events, &Counters::processed_events, &Counters::rolled_back_events,
        &Counters::rollbacks, &Counters::anti_messages, &Counters::remote_messages, &Counters::null_messages}) {
    total.*counter += part.*counter;
  }
}

namespace {

void add(GvtTally& total, const GvtTally& part) {
  total.round_time += part.round_time;
  total.max_indices = std::max(total.max_indices, part.max_indices);
  for (const auto counter :
       {&GvtTally::rounds, &GvtTally::controls, &GvtTally::reports, &GvtTally::notifications,
        &GvtTally::acknowledgements, &GvtTally::piggybacked, &GvtTally::indices}) {
    total.*counter += part.*counter;
  }
}

Blocks blocks_of(Worker& worker) {
  const Counters& counters = worker.stats().counters;
  const Traffic& traffic = worker.stats().traffic;
  const std::uint64_t anti_messages_here = counters.anti_messages - traffic.anti_posted + traffic.anti_received;
  return {.receiving = traffic.received,
          .store_message = traffic.received - traffic.anti_received,
          .store_anti = traffic.anti_too_early,
          .cancel_anti = traffic.anti_too_early,
          .cancel_message = anti_messages_here - traffic.anti_too_late - traffic.anti_too_early,
          .rollback = counters.rollbacks,
          .send_anti = traffic.anti_posted,
          .local_running = counters.processed_events,
          .send_message = counters.remote_messages,
          .store_new = traffic.sent - counters.remote_messages,
          .next_message = traffic.events_without_sends};
}

double mean(double sum, std::uint64_t count) { return count == 0 ? 0 : sum / static_cast<double>(count); }

GvtStatistics gvt_statistics(const GvtTally& tally, const WorkerPool& pool) {
  GvtStatistics statistics{
      .control_messages = tally.controls,
      .report_messages = tally.reports,
      .notify_messages = tally.notifications,
      .acknowledgements = tally.acknowledgements,
      .piggybacked_acknowledgements = tally.piggybacked,
      .seconds_per_round = mean(static_cast<double>(tally.round_time) * 1e-9, tally.rounds),
      .indices_per_report = mean(static_cast<double>(tally.indices), tally.reports),
      .max_indices_per_report = tally.max_indices};
  LagSamples all;
  for (const auto& worker : pool.all_workers()) {
    const LagSamples& lag = worker->lag();
    all.count += lag.count;
    all.estimated += lag.estimated;
    all.time += lag.time;
    statistics.lag_events += mean(lag.events, lag.count);
  }
  statistics.accuracy = mean(all.estimated, all.count);
  statistics.lag_time = mean(all.time, all.count);
  return statistics;
}

// A chain of zero-delay events beyond GVT counts only if it cannot be rolled back.
std::optional<Standstill> find_standstill(const WorkerPool& pool, Time gvt) {
  Standstill found{.time = never};
  for (const auto& worker : pool.workers()) {
    const Gauges& gauges = worker->gauges();
    const Time time = gauges.chain.time();
    const bool is_final = !pool.mode().speculates && time == gauges.clock.load(std::memory_order_relaxed);
    if (time == never || time > found.time || (time != gvt && !is_final)) continue;
    if (time < found.time) found = {.time = time};
    found.steps = std::max(found.steps, gauges.chain.microsteps());
    gauges.chain.append_lps_to(found.lps);
  }
  if (found.time == never) return std::nullopt;
  std::ranges::sort(found.lps);
  found.lps.erase(std::unique(found.lps.begin(), found.lps.end()), found.lps.end());
  return found;
}

RollbackSources rollback_sources_of(const WorkerPool& pool) {
  RollbackTally all;
  for (const auto& worker : pool.all_workers()) all.add(worker->rollbacks());
  return all.sources();
}

// A short run on one worker does not call this function, and is faster if it is not inlined.
[[gnu::noinline]] void add_gvt_and_profile(Result& result, const WorkerPool& pool) {
  const bool is_profiled = pool.config().profile;
  GvtTally tally = pool.helper_tally();
  for (const auto& worker : pool.all_workers()) {
    add(tally, worker->tally());
    WorkerResult& own = result.workers[worker->id()];
    own.gvt_rounds = result.gvt_rounds;  // Every worker of a launch takes part in each of its GVT rounds.
    if (is_profiled) own.seconds = worker->time_spent();
  }
  result.gvt = gvt_statistics(tally, pool);
  if (is_profiled) result.rollback_sources = rollback_sources_of(pool);
}

}  // namespace

Result gather_result(const WorkerPool& pool) {
  const Config& config = pool.config();
  // Copying this is several times as fast as the string instruction with which GCC zeroes large objects.
  static constexpr WorkerResult idle;
  Result result;
  result.workers = std::vector<WorkerResult>(config.threads, idle);
  Counters total{.gvt_rounds = pool.helper_tally().rounds, .gvt_messages = pool.helper_tally().messages()};
  for (const auto& worker : pool.all_workers()) {
    WorkerResult& own = result.workers[worker->id()];
    static_cast<Counters&>(own) = worker->stats().counters;
    own.gvt_messages = worker->tally().messages();
    own.overheads = worker->overheads();
    if (uses_time_warp(config.sync)) own.blocks = blocks_of(*worker);
    if (!pool.mode().is_alone()) own.cpu = pool.platform().cpu(worker->id());
    add_counters(total, worker->stats().counters);
    total.gvt_rounds += worker->tally().rounds;
    total.gvt_messages += own.gvt_messages;
    result.checksum += worker->stats().checksum;
  }
  static_cast<Counters&>(result) = total;
  result.workers.front().overheads.moves = pool.helper_tally().moves;
  if (total.gvt_rounds + total.gvt_messages > 0 || config.profile) add_gvt_and_profile(result, pool);
  return result;
}

Progress gather_progress(const WorkerPool& pool) {
  Progress progress;
  for (const auto& worker : pool.all_workers()) {
    const Gauges& gauges = worker->gauges();
    if (worker->id() < pool.mode().workers)
      progress.gvt = std::max(progress.gvt, gauges.gvt.load(std::memory_order_relaxed));
    progress.committed_events += gauges.committed.load(std::memory_order_relaxed);
    progress.processed_events += gauges.processed.load(std::memory_order_relaxed);
    progress.rolled_back_events += gauges.rolled_back.load(std::memory_order_relaxed);
  }
  progress.standstill = find_standstill(pool, progress.gvt);
  return progress;
}

}  // namespace weft::detail
