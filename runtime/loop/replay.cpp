#include "replay.hpp"

#include <algorithm>
#include <atomic>

namespace weft::detail {

// The run is expected to last as long as the one before, or less if it covers less simulated time.
void Replay::begin_run(Time from, Time end, bool with_init, Nanoseconds now) {
  const Time last_span = from - std::exchange(run_from_, from);
  const auto last_length = static_cast<double>(now - std::exchange(run_began_, now));
  const Time span = std::max<Time>(0, end - from);
  expected_length_ = static_cast<Nanoseconds>(span < last_span ? last_length * span / last_span : last_length);
  source_ = with_init ? Source::init : Source::none;
  saved_stats_.clear();
  taken_ = now;
}

bool Replay::has_room_for_copy() const { return memory_.used() < memory_.limit() / (copy_.empty() ? 4 : 2); }

// Whether the run is long enough to be worth a copy. A short run speculates instead, because the cost of
// speculation is proportional to the number of events, while a copy's is proportional to the size of the model.
bool Replay::repays_copy(Nanoseconds now) const {
  constexpr Nanoseconds negligible = 50'000;  // About what starting and stopping the workers takes.
  constexpr int least_run_per_copy = 10;      // Speculation costs more than a tenth of the run time.
  const Nanoseconds cost = snapshot_cost();
  return cost < negligible || std::max(expected_length_, now - run_began_) > least_run_per_copy * cost;
}

// A memory alarm would force a replay, so the workers go back to keeping a history well before the limit.
bool Replay::is_affordable(Nanoseconds now) const {
  return now >= avoided_until_ && memory_.used() < memory_.limit() / 4 * 3 &&
         (source_ != Source::none || (has_room_for_copy() && repays_copy(now)));
}

// Renewing the snapshot may take at most 1% of the time. The first copy also doubles the memory in use. So
// unless the model is small, the first copy is put off until a replay would take ten seconds.
bool Replay::is_snapshot_due(Nanoseconds now) const {
  if (source_ == Source::none) return true;
  constexpr std::size_t small_model = 512 << 10;
  constexpr Nanoseconds short_interval = 100'000'000;
  constexpr Nanoseconds long_interval = 10'000'000'000;
  const Nanoseconds shortest = !copy_.empty() || memory_.used() < small_model ? short_interval : long_interval;
  return now - taken_ > std::max(shortest, 100 * snapshot_cost()) && has_room_for_copy();
}

// A first copy, into fresh memory, takes about a nanosecond for each byte.
Nanoseconds Replay::snapshot_cost() const {
  if (!copy_.empty()) return last_cost_;
  return std::max(last_cost_, static_cast<Nanoseconds>(memory_.used() / pool_.mode().workers));
}

// Waits for as long as a replay would take. The total cost is then at most twice that of the better choice.
Nanoseconds Replay::catch_up_limit(Nanoseconds now) const {
  constexpr Nanoseconds least = 100'000'000;  // Several time slices, in case a thread has been preempted.
  return std::max(least, now - taken_);
}

void Replay::renew_snapshot(Nanoseconds now) {
  if (!pool_.needs_replay_snapshot()) return release_memory();
  if (!is_snapshot_due(now)) return;
  const Nanoseconds start = wall_clock();
  source_ = Source::none;
  copy_.resize(pool_.mode().workers);
  std::atomic<bool> is_complete = true;
  pool_.for_each_worker([&](Worker& worker) {
    std::unique_ptr<Snapshot>& part = copy_[worker.id()];
    if (!part) part = worker.partition().make_snapshot();
    if (!part->take()) is_complete = false;
  });
  meter_copy();
  const Nanoseconds cost = wall_clock() - start;
  last_cost_ = is_complete ? cost : std::max(last_cost_, cost);
  if (!is_complete) return;
  saved_stats_.clear();
  for (const auto& worker : pool_.all_workers()) {
    const PartitionStats& stats = worker->stats();
    saved_stats_.push_back({stats.counters.committed_events, stats.checksum, stats.frontier, stats.halts});
  }
  source_ = Source::copy;
  taken_ = now + cost;
}

void Replay::meter_copy() {
  std::size_t bytes = 0;
  for (const auto& part : copy_) bytes += part->memory();
  memory_.update(metered_, {.heap = bytes});
}

void Replay::release_memory() {
  if (copy_.empty()) return;
  copy_.clear();
  meter_copy();
  if (source_ == Source::copy) source_ = Source::none;
}

// All events that were handled since the snapshot are counted as rolled back.
void Replay::begin(const Status& status, Nanoseconds now) {
  target_ = status.gvt;
  halt_ = status.halt;
  began_ = now;
  saved_stats_.resize(pool_.all_workers().size());
  for (const auto& worker : pool_.all_workers()) {
    worker->partition().records().discard_from(target_);
    const SavedStats& saved = saved_stats_[worker->id()];
    PartitionStats& stats = worker->stats();
    stats.counters.rolled_back_events += stats.counters.committed_events - saved.committed;
    stats.counters.committed_events = saved.committed;
    stats.checksum = saved.checksum;
    stats.frontier = saved.frontier;
    stats.halts = {};
    Halts halts = saved.halts;
    pool_.workers().front()->stats().halts.adopt(halts);
    worker->publish_gauges();
  }
  stage_ = Stage::discarding;
  if (source_ == Source::init) return pool_.begin_init(0);
  for (const auto& part : copy_) part->rewind();
}

bool Replay::restore_piece() {
  const Nanoseconds end = wall_clock() + PeriodicTasks::longest_interval;
  const std::function<bool()> should_continue = [&] {
    return pool_.stop_flag().has_time_left() && wall_clock() < end;
  };
  const std::vector<EventQueue*> queues = pool_.event_queues();
  const auto discards = [&](EventQueue* queue) { return queue->discard_all(should_continue); };
  if (stage_ == Stage::discarding && !std::ranges::all_of(queues, discards)) return false;
  stage_ = Stage::restoring;
  if (source_ != Source::init)
    return std::ranges::all_of(copy_, [&](const auto& part) { return part->restore(queues, should_continue); });
  pool_.initialise(KeepRecords::none, [&](Worker& /*worker*/, LpId /*next*/) { return should_continue(); });
  return !pool_.next_to_init();
}

// A replay stops short of its target only if the system now refuses a handler memory.
bool Replay::advance(PeriodicTasks& tasks, Nanoseconds now) {
  if (stage_ != Stage::running && !restore_piece()) return false;
  stage_ = Stage::running;
  const Status status = pool_.reduce({.gvt = pool_.commit_to_gvt(target_)});
  if (before(status.gvt, target_) && !status.halt) {
    pool_.launch(status.gvt, target_, Purpose::replay, tasks);
    return false;
  }
  // The original error is kept, even if a handler that breaks the rules does not raise it again.
  if (halt_ && !status.halt) pool_.workers().front()->stats().halts.add(*halt_);
  // The cause of the replay may well recur. So the workers now keep a history for 40 times as long as the
  // replay took.
  constexpr int run_per_replay = 40;
  avoided_until_ = now + run_per_replay * (now - began_);
  return true;
}

}  // namespace weft::detail
