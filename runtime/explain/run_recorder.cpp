#include "run_recorder.hpp"

#include <weft/api/context.hpp>
#include "../workers/worker_pool.hpp"

namespace weft::detail {
namespace {

// The log stays in the second-level cache, and the two system calls for each batch cost a nanosecond an event.
constexpr std::size_t event_log_length = 2048;
// In entries of the log. Working through so many takes longer than a read from memory.
constexpr std::size_t log_prefetch_distance = 64;
// Timing copies of states takes at most about twice this share of the run.
constexpr double share_for_copies = 0.05;
constexpr double enough_copies = 32;  // Beyond these, each batch adds only one.

}  // namespace

RunRecorder::RunRecorder(const Inspection& simulation, const WorkClock& clock)
    : simulation_(simulation),
      path_(simulation.config.lps),
      meter_(clock, simulation.config.lps),
      traffic_(simulation.config.lps),
      log_(event_log_length + log_prefetch_distance) {
  slow_entries_.reserve(event_log_length);
  simulation.engine.with_workers([&](WorkerPool& pool) {
    pool.spawn_threads();
    pool.make_workers();
    memory_ = &pool.memory();
    worker_ = pool.workers().front().get();
  });
  worker_->stats().event_probe = this;
}

RunRecorder::~RunRecorder() {
  worker_->stats().event_probe = nullptr;
  memory_->update(metered_, {});
}

void RunRecorder::begin_launch() {
  if (launches_ == 0) pending_.add(static_cast<double>(worker_->partition().events().size()));
  const Nanoseconds pause = meter_.resume();
  if (++launches_ > 1) time_in_pauses_ += static_cast<double>(pause);
}

// The probe's three calls for each event run within the measured time, so they do as little as they can.
void RunRecorder::before_handler(const Header& event) {
  if (logged_ == event_log_length) [[unlikely]] {
    empty_log();
  }
  append(event, 0);
  meter_.before_handler(event.target);
}

void RunRecorder::after_handler() {
  if (meter_.is_timing()) finish_timing();
}

// What `init` sends has no chain before it, but has to keep to a lookahead too.
void RunRecorder::note_send(const Header& message) {
  if (!message.is(Kind::event)) return;
  if (launches_ == 0) [[unlikely]] {
    if (message.sender != message.target) traffic_.note_delay(0, message.time);
    return;
  }
  if (logged_ == event_log_length) [[unlikely]] {
    empty_log();
  }
  append(message, Entry::sent);
}

inline void RunRecorder::append(const Header& message, double timed) {
  Entry& entry = log_[logged_++];
  const volatile Header& fresh = message;  // For the same reason as in `copy_fresh`.
  entry.time = fresh.time;
  entry.serial = fresh.serial;
  entry.sender = fresh.sender;
  entry.target = fresh.target;
  entry.timed = timed;
}

[[gnu::noinline]] void RunRecorder::finish_timing() {
  const double elapsed = meter_.finish_timing();
  if (elapsed == 0) return;
  log_[logged_ - 1].timed = elapsed;
  slow_entries_.push_back(logged_ - 1);
}

[[gnu::noinline]] void RunRecorder::empty_log() {
  meter_.pause();
  pending_.add(static_cast<double>(worker_->partition().events().size()));
  work_through_log();
  meter_.resume();
}

[[gnu::always_inline]] inline CriticalPath::Key RunRecorder::key_of(const Entry& entry) const {
  if (entry.sender == entry.target || entry.sender == outside) return 0;
  return ChainTable::key_for(entry.serial / serial_stride * lps_ + entry.sender + 1);
}

[[gnu::always_inline]] inline void RunRecorder::add(const Entry& entry, CriticalPath::Key key) {
  if (!entry.is_send()) {
    now_ = entry.time;
    if (entry.sender != outside) traffic_.count(entry.sender, entry.target);
    return path_.add_event(entry.target, entry.time, key, entry.timed);
  }
  traffic_.sample(entry.sender, entry.target, now_, entry.time);
  if (key == 0) return;
  traffic_.note_delay(now_, entry.time);
  path_.add_send(entry.sender, entry.time, key);
}

void RunRecorder::follow(std::span<const Entry> log) {
  for (const Entry& entry : log) add(entry, key_of(entry));
}

[[gnu::always_inline]] inline void RunRecorder::begin_prefetch(Entry& entry) {
  entry.key = key_of(entry);
  path_.begin_prefetch(entry.is_send() ? entry.sender : entry.target, entry.time, entry.key);
}

void RunRecorder::follow_with_prefetching(std::span<Entry> log) {
  for (Entry& entry : std::span(log_).first(log_prefetch_distance)) begin_prefetch(entry);
  for (Entry& entry : log) {
    begin_prefetch((&entry)[log_prefetch_distance]);
    const Entry& sooner = (&entry)[log_prefetch_distance / 2];
    path_.finish_prefetch(sooner.time, sooner.key);
    add(entry, entry.key);
  }
}

void RunRecorder::work_through_log() {
  const std::span<Entry> log = std::span(log_).first(logged_);
  for (const std::size_t at : slow_entries_) log[at].timed = meter_.confirm(log[at].target, log[at].timed);
  slow_entries_.clear();
  path_.begin_batch(meter_.shared());
  if (path_.fits_in_cache()) {
    follow(log);
  } else {
    follow_with_prefetching(log);
  }
  if (simulation_.copy_state != nullptr && logged_ > 0) time_copies();
  logged_ = 0;
  memory_->update(metered_, {.pages = path_.memory() + meter_.memory() + traffic_.memory()});
}

// Each sample is the quicker of two copies, since one may be interrupted, or have to wait for fresh memory.
void RunRecorder::time_copies() {
  while (copies_.sum <= share_for_copies * meter_.total()) {
    const LpId lp = log_[random_.below(logged_)].target;
    const auto copy = [&] { simulation_.copy_state(simulation_.parts, lp); };
    const double first = meter_.time(copy);
    copies_.add(std::min(first, meter_.time(copy)));
    if (copies_.count >= enough_copies) break;
  }
}

}  // namespace weft::detail
