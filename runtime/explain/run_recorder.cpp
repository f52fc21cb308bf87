#include "run_recorder.hpp"

#include <weft/api/context.hpp>
#include "../workers/worker_pool.hpp"

namespace weft::detail {
namespace {

// The log stays in the second-level cache, and the two system calls for each batch cost a nanosecond an event.
constexpr std::size_t event_log_length = 2048;
// Timing copies of states takes at most about twice this share of the run.
constexpr double share_for_copies = 0.05;
constexpr double enough_copies = 32;  // Beyond these, each batch adds only one.

}  // namespace

RunRecorder::RunRecorder(const Inspection& simulation, const WorkClock& clock)
    : follower_(simulation.config.lps, event_log_length, simulation.config.max_threads != 1),
      simulation_(simulation),
      meter_(clock, simulation.config.lps),
      traffic_(simulation.config.lps),
      log_(event_log_length) {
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

void RunRecorder::before_handler(const Header& event) {
  append(event, 0);
  meter_.before_handler(event.target);
}

// What `init` sends has no chain before it, but has to keep to a lookahead too.
void RunRecorder::note_send(const Header& message) {
  if (launches_ > 0) return append(message, Entry::sent);
  if (message.is(Kind::event) && message.sender != message.target) traffic_.note_delay(message, 0);
}

// This runs within the measured time, so it does as little as it can.
inline void RunRecorder::append(const Header& message, double timed) {
  if (logged_ == event_log_length) [[unlikely]] {
    meter_.pause();
    pending_.add(static_cast<double>(worker_->partition().events().size()));
    work_through_log();
    meter_.resume();
  }
  Entry& entry = log_[logged_++];
  copy_fresh(entry.message, message);
  entry.timed = timed;
}

void RunRecorder::work_through_log() {
  const std::span<LoggedEvent> links = follower_.next_batch();  // The part of the log that forms chains.
  std::size_t count = 0;
  for (const auto& [message, timed] : std::span(log_).first(logged_)) {
    const bool is_between_lps = message.sender != message.target && message.sender != outside;
    if (timed != Entry::sent) {
      now_ = message.time;
      if (message.sender != outside) traffic_.count(message);
      links[count++] = {now_, is_between_lps ? key_of(message) : 0, message.target, false,
                        timed > 0 ? meter_.confirm(message.target, timed) : 0};
    } else if (message.is(Kind::event)) {
      traffic_.sample(message, now_);
      if (!is_between_lps) continue;
      traffic_.note_delay(message, now_);
      links[count++] = {.time = message.time, .key = key_of(message), .lp = message.sender, .is_send = true};
    }
  }
  follower_.follow(count, meter_.shared());
  if (simulation_.copy_state != nullptr && logged_ > 0) time_copies();
  logged_ = 0;
  memory_->update(metered_, {.pages = follower_.memory() + meter_.memory() + traffic_.memory()});
}

// Each sample is the quicker of two copies, since one may be interrupted, or have to wait for fresh memory.
void RunRecorder::time_copies() {
  while (copies_.sum <= share_for_copies * meter_.total()) {
    const LpId lp = log_[random_.below(logged_)].message.target;
    const auto copy = [&] { simulation_.copy_state(simulation_.parts, lp); };
    const double first = meter_.time(copy);
    copies_.add(std::min(first, meter_.time(copy)));
    if (copies_.count >= enough_copies) break;
  }
}

}  // namespace weft::detail
