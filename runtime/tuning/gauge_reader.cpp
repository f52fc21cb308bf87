#include "gauge_reader.hpp"

#include <cmath>
#include <utility>

#include "../../affinity/contention.hpp"
#include "../../affinity/memory.hpp"

namespace weft::detail {

GaugeReader::Totals GaugeReader::totals(const Situation& situation) {
  const auto read = [](const auto& gauge) {
    return static_cast<double>(gauge.load(std::memory_order_relaxed));
  };
  Totals totals{situation.now, situation.delivering, situation.end, 0, 0, {}};
  if (!situation.mode.is_alone() && !situation.platform.virtual_seconds()) totals.page_faults = page_faults();
  totals.workers.reserve(situation.workers.size());
  for (const auto& worker : situation.workers) {
    const Gauges& gauges = worker->gauges();
    totals.time = std::min(totals.time, read(gauges.clock));
    totals.pending += read(gauges.pending);
    totals.workers.push_back({read(gauges.processed), read(gauges.rolled_back), read(gauges.steps),
                              read(gauges.busy), read(gauges.first_copies),
                              read(gauges.copying) + read(gauges.restoring), read(gauges.run_delay)});
  }
  return totals;
}

void GaugeReader::restart(const Situation& situation) {
  if (restarted_.workers.size() != situation.workers.size()) same_workers_since_ = situation.now;
  restarted_ = last_ = totals(situation);
}

std::optional<Reading> GaugeReader::take(const Situation& situation) {
  Totals next = totals(situation);
  Reading reading{.elapsed = static_cast<double>(next.now - last_.now),
                  .advanced = std::max(0.0, next.time - last_.time),
                  .delivering = static_cast<double>(next.delivering - last_.delivering),
                  .page_faults = static_cast<double>(next.page_faults - last_.page_faults)};
  double all_processed = 0;
  for (std::size_t worker = 0; worker < next.workers.size(); ++worker) {
    const WorkerTotals& before = last_.workers[worker];
    const WorkerTotals& after = next.workers[worker];
    const double processed = after.processed - before.processed;
    const double undone = after.undone - before.undone;
    const double first_copies = after.first_copies - before.first_copies;
    const double saving = after.saving - before.saving;
    const double handling = std::max(0.0, after.busy - before.busy - first_copies - saving);
    const double undoing = time_for_undone(handling, processed, undone);
    all_processed += processed;
    reading.events += processed - undone;
    reading.batches += after.batches - before.batches;
    reading.loads.push_back(handling - undoing);
    reading.undoing += undoing;
    reading.saving += saving;
    reading.first_copies += first_copies;
  }
  constexpr double fewest_events_each = 128;  // With fewer events, all of them might still be rolled back.
  if (next.time == never || all_processed < 1 + fewest_events_each * (reading.workers() - 1))
    return std::nullopt;
  last_ = std::move(next);
  note_progress(reading, situation);
  return reading;
}

void GaugeReader::note_progress(const Reading& reading, const Situation& situation) {
  if (std::exchange(run_began_, situation.run_began) != situation.run_began) events_before_run_ = events_;
  const double events = std::max(0.0, reading.events);
  events_ += events;
  const double kept = 1 - events / std::max(1.0, events_);
  recent_events_ = kept * recent_events_ + events;
  recently_advanced_ = kept * recently_advanced_ + reading.advanced;
}

// A run without an end time is assumed to be half done, and so is a series of runs. An end time may also be far
// beyond the model's last event, so the estimate that is based on it is capped.
double GaugeReader::events_left(const Situation& situation) const {
  constexpr double most_left_for_each_done = 250;
  const double in_this_run = events_ - events_before_run_;
  if (situation.end == never || recently_advanced_ == 0) return events_;
  const double until_end = (situation.end - last_.time) / recently_advanced_ * recent_events_;
  return events_before_run_ + std::clamp(until_end, 0.0, most_left_for_each_done * in_this_run);
}

WorkerId GaugeReader::contended_workers(const Situation& situation) const {
  const Totals now = totals(situation);
  constexpr double least_delay = 1e6;  // The operating system's background tasks are shorter.
  // One preemption just after a pause must not outweigh the time that the same workers have run before it.
  constexpr Nanoseconds remembered = 20'000'000;
  const Nanoseconds period =
      now.now - std::min(restarted_.now, std::max(same_workers_since_, now.now - remembered));
  const double much = std::max(least_delay, ContentionWatch::contended_share * static_cast<double>(period));
  WorkerId contended = 0;
  for (std::size_t worker = 0; worker < std::min(now.workers.size(), restarted_.workers.size()); ++worker)
    contended += now.workers[worker].run_delay - restarted_.workers[worker].run_delay > much ? 1 : 0;
  return contended;
}

}  // namespace weft::detail
