#include "virtual_port.hpp"

#include <algorithm>

namespace weft::detail {

Stamp VirtualNetwork::true_gvt() const { return *std::ranges::min_element(least, before<Stamp, Stamp>); }

VirtualPort::VirtualPort(VirtualNetwork& network, WorkerId id)
    : network_(network),
      costs_(network.settings.machine.costs),
      id_(id),
      slowness_(network.schedule.slowness()),
      last_arrival_(network.settings.workers) {}

void VirtualPort::attach(Worker& worker, double time) {
  worker_ = &worker;
  paid_ = worker.ledger().counters;
  idle_since_ = time_ = time;
  std::ranges::fill(last_arrival_, 0);
  update_least();
}

// A waiting worker polls less and less often. That makes it late by at most an eighth of its wait, and keeps
// the number of empty steps small when others' events are slow.
void VirtualPort::step() {
  const Activity activity = worker_->step();
  if (activity == Activity::finished) return;
  pay_for_work();
  spend(std::max(1.0, costs_.step));
  if (activity == Activity::working) idle_since_ = time_;
  time_ += network_.schedule.pause((time_ - idle_since_) / 8) + network_.schedule.stall();
  if (activity == Activity::waiting) idle_since_ = time_ - (time_ - idle_since_) / 2;
  update_least();
}

void VirtualPort::pay_for_work() {
  if (!network_.is_running) return;
  const Counters& done = worker_->ledger().counters;
  const auto unpaid = [&](std::uint64_t Counters::* counter) {
    return static_cast<double>(done.*counter - paid_.*counter);
  };
  const double per_event = costs_.event + (worker_->partition().speculation() != nullptr ? costs_.save : 0) +
                           (network_.ports.size() > 1 ? costs_.crowding : 0);
  spend(unpaid(&Counters::processed_events) * per_event +
        (unpaid(&Counters::rolled_back_events) + unpaid(&Counters::anti_messages)) * costs_.undo +
        unpaid(&Counters::remote_messages) * 2 * costs_.message);
  paid_ = done;
}

Nanoseconds VirtualPort::now() {
  pay_for_work();
  return static_cast<Nanoseconds>(time_);
}

void VirtualPort::send(WorkerId to, ParcelPtr parcel) {
  pay_for_work();
  double arrival = time_ + costs_.latency + network_.schedule.delay();
  spend(costs_.parcel);  // The parcel is on its way meanwhile.
  if (network_.settings.keeps_order) arrival = last_arrival_[to] = std::max(arrival, last_arrival_[to]);
  if (parcel->content == Parcel::Content::events)
    network_.least[to] = earlier(network_.least[to], parcel->label.least);
  network_.ports[to].mailbox_.emplace(arrival, std::move(parcel));
}

ParcelPtr VirtualPort::receive() {
  if (mailbox_.empty() || (network_.is_running && mailbox_.begin()->first > time_)) return nullptr;
  spend(costs_.parcel);
  return std::move(mailbox_.extract(mailbox_.begin()).mapped());
}

Stamp VirtualPort::least_undelivered() {
  Stamp least = end_of_time;
  for (const auto& [arrival, parcel] : mailbox_) {
    if (parcel->content == Parcel::Content::events) least = earlier(least, parcel->label.least);
  }
  return least;
}

std::optional<Time> VirtualPort::true_gvt() {
  update_least();
  return network_.true_gvt().time;
}

void VirtualPort::update_least() {
  network_.least[id_] = earlier(worker_->local_minimum(), least_undelivered());
}

}  // namespace weft::detail
