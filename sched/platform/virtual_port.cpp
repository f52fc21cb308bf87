#include "virtual_port.hpp"

#include <algorithm>

#include <weft/api/errors.hpp>
#include "../../base/text.hpp"
#include "../../gvt/switch_point.hpp"
#include "../transport/inbox.hpp"

namespace weft::detail {

Stamp VirtualNetwork::true_gvt() const { return *std::ranges::min_element(least, before<Stamp, Stamp>); }

VirtualPort::VirtualPort(VirtualNetwork& network, WorkerId id)
    : Port(Bus(*this)),
      network_(network),
      costs_(network.settings.machine.costs),
      id_(id),
      slowness_(network.schedule.slowness()),
      cache_(network.memory),
      last_arrival_(network.settings.workers) {}

void VirtualPort::attach(Worker& worker, double time) {
  worker_ = &worker;
  charged_counters_ = worker.stats().counters;
  idle_since_ = time_ = time;
  is_due_for_turn_ = false;
  rest_of_turn_ = nullptr;
  cache_.clear();
  std::ranges::fill(last_arrival_, 0);
  update_least();
}

// The writes of a GVT turn must not be visible before the worker's batch has ended in virtual time. So the
// batch and the turn are separate moves, and other workers catch up in between.
void VirtualPort::move() {
  if (rest_of_turn_) {
    std::exchange(rest_of_turn_, nullptr).resume();
  } else if (std::exchange(is_due_for_turn_, false)) {
    worker_->take_turn();
  } else {
    is_due_for_turn_ = worker_->work();
    pay_for_work();
  }
  if (!is_due_for_turn_ && !rest_of_turn_ && !worker_->launch().is_finished()) end_step(worker_->conclude());
  update_least();
}

// A waiting worker polls less and less often. That makes it late by at most an eighth of its wait, and keeps
// the number of empty steps small when others' events are slow.
void VirtualPort::end_step(Activity activity) {
  spend(std::max(1.0, costs_.step));
  if (activity == Activity::working) idle_since_ = time_;
  time_ += network_.schedule.pause((time_ - idle_since_) / 8) + network_.schedule.stall();
  if (activity == Activity::waiting) idle_since_ = time_ - (time_ - idle_since_) / 2;
}

void VirtualPort::touch(const void* address, Touch touch) {
  if (!network_.is_running || !cache_.misses(address, touch)) return;
  pay_for_work();
  time_ = cache_.fetch(address, touch, time_);
  ++worker_->overheads().lines;
}

// Other workers cannot observe an access that hits the cache, so it is preempted only if there is a stall
// before it.
bool VirtualPort::preempt(const void* address, Touch touch, std::coroutine_handle<> rest) {
  const double stall = network_.schedule.stall();
  if (stall == 0 && address != &switch_point && !cache_.misses(address, touch)) return false;
  time_ += stall;
  rest_of_turn_ = rest;
  ++worker_->overheads().switches;
  return true;
}

void VirtualPort::pay_for_work() {
  if (!network_.is_running) return;
  const Counters& done = worker_->stats().counters;
  const auto uncharged = [&](std::uint64_t Counters::* counter) {
    return static_cast<double>(done.*counter - charged_counters_.*counter);
  };
  const double per_event = costs_.event + (worker_->partition().speculation() != nullptr ? costs_.save : 0) +
                           (worker_->launch().workers() > 1 ? costs_.crowding : 0);
  spend(uncharged(&Counters::processed_events) * per_event + std::exchange(excess_weight_, 0) * costs_.event +
        (uncharged(&Counters::rolled_back_events) + uncharged(&Counters::anti_messages)) * costs_.undo +
        uncharged(&Counters::remote_messages) * 2 * costs_.message);
  charged_counters_ = done;
}

void VirtualPort::weigh_event(LpId lp, Nanoseconds handler) {
  if (!network_.is_running) return;
  const double weight = network_.settings.machine.event_weight(lp, static_cast<double>(handler));
  if (!(weight >= 0 && weight <= 1e12))
    throw ConfigError("event_weight must give a number from 0 to 1e12, not " + number_text(weight));
  excess_weight_ += weight - 1;
}

void VirtualPort::spend(double cost) { time_ += network_.is_running ? cost * slowness_ : 0; }

bool VirtualPort::weighs_events() const { return bool{network_.settings.machine.event_weight}; }

Nanoseconds VirtualPort::stopwatch() { return stopwatch_ += network_.schedule.tick(); }

Nanoseconds VirtualPort::now() {
  pay_for_work();
  return static_cast<Nanoseconds>(time_);
}

void VirtualPort::send(WorkerId to, ParcelPtr parcel) {
  pay_for_work();
  if (has_many_senders(network_.settings.workers)) touch(&network_.ports[to].head_, Touch::write);
  double arrival = time_ + costs_.latency + network_.schedule.delay();
  if (network_.settings.is_cluster) arrival += network_.schedule.distance(id_, to);
  spend(costs_.parcel);  // This overlaps with the parcel's latency.
  if (network_.settings.keeps_order) arrival = last_arrival_[to] = std::max(arrival, last_arrival_[to]);
  if (parcel->content == Parcel::Content::events) {
    network_.least[to] = earlier(network_.least[to], parcel->label.least);
    if (std::optional<Stamp>& least = network_.ports[to].least_in_mailbox_)
      least = earlier(*least, parcel->label.least);
  }
  network_.ports[to].mailbox_.emplace(arrival, std::move(parcel));
}

ParcelPtr VirtualPort::receive() {
  if (mailbox_.empty() || (network_.is_running && mailbox_.begin()->first > time_)) return nullptr;
  if (has_many_senders(network_.settings.workers) && mailbox_.begin()->first > emptied_at_) {
    touch(&head_, Touch::write);
    emptied_at_ = time_;
  }
  spend(costs_.parcel);
  least_in_mailbox_.reset();
  return std::move(mailbox_.extract(mailbox_.begin()).mapped());
}

Stamp VirtualPort::least_undelivered() { return network_.settings.is_cluster ? Stamp{} : least_in_mailbox(); }

Stamp VirtualPort::least_in_mailbox() {
  if (least_in_mailbox_) return *least_in_mailbox_;
  Stamp least = end_of_time;
  for (const auto& [arrival, parcel] : mailbox_) {
    if (parcel->content == Parcel::Content::events) least = earlier(least, parcel->label.least);
  }
  return least_in_mailbox_.emplace(least);
}

std::optional<Time> VirtualPort::true_gvt() {
  update_least();
  return network_.true_gvt().time;
}

void VirtualPort::update_least() {
  network_.least[id_] =
      earlier(earlier(worker_->local_minimum(), start_of(worker_->earliest_held())), least_in_mailbox());
}

}  // namespace weft::detail
