#include "worker.hpp"

#include <algorithm>
#include <utility>

#include "timeline.hpp"

namespace weft::detail {

Worker::Worker(const Settings& settings, const PartitionFactory& make_partition)
    : id_(settings.id),
      profile_(settings.profile),
      port_(settings.port),
      memory_(settings.memory),
      outbox_(settings.most_workers),
      partition_(make_partition({id_, settings.owners, outbox_, stats_, port_, settings.stop_flag, memory_,
                                 memory_.slack(settings.most_workers)})),
      batch_sizer_(settings.longest_batch),
      memory_tolerance_(std::min(memory_.slack(settings.most_workers), std::size_t{256} << 10)),
      profiler_(port_) {
  if (profile_) stats_.rollback_probe = &rollbacks_;
}

void Worker::begin(Launch& launch, Synchronisation& synchronisation, bool samples_load) {
  samples_load_ = samples_load;
  launch_ = &launch;
  gvt_ = launch.start();
  clock_ = gvt_.time;
  has_advanced_ = false;
  protocol_ = synchronisation.join(*this);
  now_ = last_busy_ = port_.now();
  // Its last watermark for records may be from another execution mode, so it is renewed.
  if (launch.workers() > 1) partition_->commit(gvt_);
  has_fresh_time_ = launch.workers() == 1;  // With several workers, the threads may take long to start.
  // Events count as slow until a batch has been timed. The partition may still hold the result of an earlier
  // launch.
  if (Speculation* const speculation = partition_->speculation()) {
    has_slow_events_ = true;
    speculation->expect_slow_events(1);
  }
  publish_gauges();
  is_timed_ = profile_ || launch.timeline() != nullptr;
  if (is_timed_) profiler_.start();
  if (stats_.event_probe != nullptr) stats_.event_probe->begin_launch();
}

void Worker::end() {
  if (stats_.event_probe != nullptr) stats_.event_probe->end_launch();
  protocol_.reset();
  launch_ = nullptr;
}

Activity Worker::step() {
  if (!work()) return Activity::finished;
  take_turn();
  return conclude();
}

bool Worker::work() {
  if (launch_->is_overdue()) launch_->finish(StopCause::interrupt);
  if (launch_->is_finished()) return false;
  lap(&TimeSpent::idle);
  launch_->clocks().prefetch(id_);
  has_received_ = !protocol_->skips_inbox() && receive();
  lap(&TimeSpent::inbox);
  taken_ = execute();
  lap(&TimeSpent::events);
  if (!outbox_.is_empty()) flush(protocol_->horizon(local_minimum().time));
  lap(&TimeSpent::inbox);
  return true;
}

void Worker::take_turn() {
  if (const Time clock = local_minimum().time; clock != clock_)
    launch_->clocks().publish(id_, clock_ = clock, port_.bus());
  if (taken_ > 0) last_busy_ = now_;
  // Short waits are common, and end without a GVT round. But a worker with nothing left to do may be waiting
  // for the end, so it asks for one sooner.
  const Nanoseconds idle_threshold =
      clock_ < launch_->limit().time && clock_ < stats_.halts.bound().time ? 50'000 : 3'000;
  protocol_->synchronise({now_, taken_, MemoryMeter::deepest_history, now_ - last_busy_ > idle_threshold});
}

Activity Worker::conclude() {
  const bool advanced = adopt_gvt();
  // Everything that it has done is final, so its records need not wait for GVT.
  if (partition_->speculation() == nullptr) {
    partition_->commit(earlier(local_minimum(), permitted_));
    has_advanced_ = has_advanced_ || taken_ > 0;
  } else if (advanced) {
    partition_->commit(gvt_);
    has_advanced_ = true;
  }
  purge_if_due();
  report();
  lap(&TimeSpent::gvt);

  const bool worked = has_received_ || taken_ > 0;
  overheads_.steps += worked ? 1 : 0;
  if (is_timed_) end_timed_step(worked);
  if (worked) return Activity::working;
  return advanced ? Activity::waiting : Activity::idle;
}

bool Worker::receive() {
  constexpr std::size_t least_to_trim = 4 << 20;
  bool had_news = false;
  std::size_t bytes = 0;
  while (ParcelPtr parcel = port_.receive()) {
    if (parcel->content == Parcel::Content::events) partition_->events().accept(*parcel);
    if (protocol_) protocol_->on_receive(*parcel);
    had_news = had_news || parcel->content != Parcel::Content::gvt_message;
    ++exchanges_;
    bytes += parcel->size;
    // The allocator would keep a freed burst resident, beside its copy in the pending set.
    if (bytes > memory_.slack(1)) return_to_system({parcel->bytes(), parcel->size});
    parcels_.recycle(std::move(parcel));
    // That does not release the pages that several parcels share, which are a quarter of all.
    if (bytes > std::max(memory_.limit() / 4, least_to_trim)) {
      trim_heap();
      bytes = memory_.slack(1);
    }
  }
  return had_news;
}

std::uint32_t Worker::execute() {
  const Stamp next = partition_->events().next();
  const Stamp limit = earlier(launch_->limit(), stats_.halts.bound());
  const Permit permit = protocol_->permit(next);
  const Stamp bound = permitted_ = earlier(limit, permit.bound);
  const bool can_go = permit.most > 0 && before(next, bound) && !port_.is_congested() &&
                      (launch_->purpose() != Purpose::advance || !partition_->records().is_backlogged());
  // Reading the clock costs as much as an event. So a batch that directly follows another is timed from that
  // one's end.
  const bool has_fresh_time = std::exchange(has_fresh_time_, false) && can_go;
  const bool has_exchanged_much = std::exchange(exchanges_, 0) > 3;
  if (!has_fresh_time) {
    const Nanoseconds earlier_now = std::exchange(now_, port_.now());
    stats_.times.idle += now_ - earlier_now;
  }
  if (!can_go) return 0;
  // But the time for many parcels must not be mistaken for slow events, because a shorter batch would only make
  // more parcels.
  const Nanoseconds start = has_fresh_time && has_exchanged_much ? port_.now() : now_;
  std::uint32_t most = launch_->follows_interrupt() ? 1 : std::min(permit.most, batch_sizer_.batch());
  if (ChainSamples::is_in_long_chain(next))
    most = gauges_.chain.add(next, partition_->events().head().target, most);
  stats_.samples.poll_request();
  const Nanoseconds for_states = stats_.times.for_states();
  const std::uint32_t taken = samples_load_ && load_.is_due(stats_.times.busy)
                                  ? execute_sample(bound, most)
                                  : partition_->execute(bound, most);
  const Nanoseconds last_end = std::exchange(now_, port_.now());
  if (taken == 0) {
    stats_.times.idle += now_ - last_end;
    return 0;
  }
  last_batch_ = taken;
  batch_sizer_.note(taken, now_ - start, launch_->workers() == 1);
  stats_.times.busy += now_ - last_end;
  constexpr Nanoseconds slow_event = 3000;
  const Nanoseconds in_handlers = now_ - start - (stats_.times.for_states() - for_states);
  constexpr std::uint32_t enough_to_time = 16;
  if (taken >= enough_to_time) partition_->note_event_time(static_cast<double>(in_handlers) / taken);
  const bool are_slow = in_handlers > slow_event * taken;
  if (std::exchange(has_slow_events_, are_slow) || are_slow) {
    if (Speculation* const speculation = partition_->speculation())
      speculation->expect_slow_events(are_slow ? in_handlers / taken : 0);
  }
  has_fresh_time_ = true;
  return taken;
}

// Executes a batch in which one event is timed separately. It is one from the middle, since the first is often
// a straggler.
std::uint32_t Worker::execute_sample(const Stamp& bound, std::uint32_t most) {
  const auto execute = [&](std::uint32_t count) {
    const bool may_continue = count > 0 && !launch_->is_finished();
    return may_continue ? partition_->execute(earlier(bound, stats_.halts.bound()), count) : 0;
  };
  const std::uint32_t earlier_events = std::min(most, last_batch_) / 2;
  if (const std::uint32_t taken = execute(earlier_events); taken < earlier_events) return taken;
  const WorkerTimes& times = stats_.times;
  const LpId lp = partition_->events().head().target;
  const Nanoseconds start = port_.now() - times.first_copies - times.restoring;
  if (execute(1) == 0) return earlier_events;
  load_.add(lp, port_.now() - times.first_copies - times.restoring - start, times.busy,
            stats_.counters.processed_events);
  return earlier_events + 1 + execute(most - earlier_events - 1);
}

void Worker::flush(Time horizon) {
  const auto announce = [&](WorkerId to) { port_.expect_send(to); };
  outbox_.flush(horizon, parcels_, announce, [&](WorkerId to, ParcelPtr parcel) {
    parcel->label.from = id_;
    if (protocol_) protocol_->on_send(to, parcel->label);
    ++overheads_.parcels;
    ++exchanges_;
    port_.send(to, std::move(parcel));
  });
}

bool Worker::adopt_gvt() {
  if (protocol_->gvt() == gvt_) return false;
  gvt_ = protocol_->gvt();
  if (!before(gvt_, launch_->limit())) launch_->finish(StopCause::end_time);
  if (!before(gvt_, stats_.halts.bound()) && gvt_ != end_of_time) launch_->finish(StopCause::halt);
  return true;
}

void Worker::purge_if_due() {
  const std::uint32_t purges = launch_->purges();
  const bool another_purges = std::exchange(purges_, purges) != purges;
  const PurgeNeed need = partition_->events().purge_need();
  if (need == PurgeNeed::none || (need == PurgeNeed::soon && !another_purges)) return;
  if (!another_purges) launch_->announce_purge();
  const Nanoseconds start = has_fresh_time_ ? now_ : port_.now();
  partition_->purge_withdrawn();
  stats_.times.busy += (now_ = port_.now()) - start;
}

Stamp Worker::minimum_with_inbox() {
  receive();
  return earlier(local_minimum(), port_.least_undelivered());
}

void Worker::publish_gauges() {
  constexpr auto relaxed = std::memory_order_relaxed;
  gauges_.gvt.store(gvt_.time, relaxed);
  gauges_.committed.store(stats_.counters.committed_events, relaxed);
  gauges_.processed.store(stats_.counters.processed_events, relaxed);
  gauges_.rolled_back.store(stats_.counters.rolled_back_events, relaxed);
  gauges_.steps.store(overheads_.steps, relaxed);
  gauges_.clock.store(clock_, relaxed);
  gauges_.pending.store(partition_->events().size(), relaxed);
  gauges_.busy.store(stats_.times.busy, relaxed);
  gauges_.first_copies.store(stats_.times.first_copies, relaxed);
  gauges_.copying.store(stats_.times.copying, relaxed);
  gauges_.restoring.store(stats_.times.restoring, relaxed);
}

void Worker::report() {
  publish_gauges();
  meter_memory(memory_tolerance_);
  // If speculation is already minimal, pausing again before anything has committed would be a livelock.
  if (memory_.is_alarming() && (memory_.history_depth() > 1 || has_advanced_) &&
      launch_->purpose() != Purpose::replay)
    launch_->finish(StopCause::memory);
}

void Worker::release_memory(const std::function<bool()>& should_continue) {
  partition_->release_memory(should_continue);
  parcels_.release_memory();
  meter_memory(0);
}

void Worker::meter_memory(std::size_t tolerance) {
  const Footprint now = footprint();
  const auto is_off = [&](std::size_t change) { return std::min(change, -change) > tolerance; };
  if (is_off(now.pages - stats_.metered.pages) || is_off(now.heap - stats_.metered.heap))
    memory_.update(stats_.metered, now);
}

Footprint Worker::footprint() const {
  const Footprint own = partition_->memory();
  return {own.pages, own.heap + stats_.samples.memory() + static_cast<std::size_t>(parcels_.memory())};
}

void Worker::end_timed_step(bool worked) {
  const Nanoseconds began = profiler_.step_began();
  const TimeSpent spent = profiler_.end_step(worked);
  if (Timeline* const timeline = launch_->timeline())
    timeline->of(id_).add({began, profiler_.last_lap(), spent, stats_.counters, clock_, gvt_.time});
  if (profile_ && taken_ > 0) sample_lag();
}

// Real threads cannot see the true GVT. The least published clock stands in for it: that leaves out messages in
// transit, and is up to a batch old.
void Worker::sample_lag() {
  Time truth = clock_;
  if (const std::optional<Time> exact = port_.true_gvt()) {
    truth = *exact;
  } else {
    truth = std::min(truth, launch_->clocks().slowest_but(id_, port_.bus()));
  }
  truth = std::max(std::min(truth, launch_->limit().time), gvt_.time);
  if (truth == never || truth == 0) return;
  ++lag_.count;
  lag_.estimated += gvt_.time / truth;
  lag_.time += truth - gvt_.time;
  if (const Speculation* speculation = partition_->speculation()) {
    lag_.events += static_cast<double>(speculation->uncommitted() - speculation->uncommitted_after(truth));
  }
}

}  // namespace weft::detail
