#include "request_queue.hpp"

#include <algorithm>

namespace weft::detail {
namespace {

Tally tally_of_zeros(std::uint64_t count) {
  Tally all;
  Tally power_of_two;
  for (power_of_two.add(0); count > 0; count /= 2) {
    if (count % 2 != 0) all.merge(power_of_two);
    power_of_two.merge(Tally(power_of_two));
  }
  return all;
}

}  // namespace

void RequestQueue::list(std::vector<RequestId>& ids) const {
  ids.clear();
  for (const RequestSlot slot : waiting_.in_heap_order()) ids.push_back(id_of(slot));
  std::ranges::sort(ids, [&](RequestId a, RequestId b) {
    return table_[slot_of_request(a)].precedes(table_[slot_of_request(b)]);
  });
}

RequestId RequestQueue::add(Time now, double priority, std::uint32_t amount, bool may_preempt) {
  const RequestSlot slot = next_slot();
  if (slot == table_.size()) {
    table_.emplace_back();
  } else {
    first_free_ = table_[slot].position;
  }
  table_[slot] = {
      .priority = priority, .since = now, .order = 2 * ++added_ + (may_preempt ? 1 : 0), .amount = amount};
  waiting_.push(table_, slot);
  length_.set(now, static_cast<double>(size()));
  return id_of(slot);
}

void RequestQueue::remove(Time now, RequestSlot slot) {
  waiting_.erase(table_, slot);
  length_.set(now, static_cast<double>(size()));
}

void RequestQueue::serve(Time now, RequestSlot slot) {
  remove(now, slot);
  if (now == table_[slot].since) {
    count_immediate();
  } else {
    waits_.add(now - table_[slot].since);
  }
}

void RequestQueue::free_slot(RequestSlot slot) {
  table_[slot] = {.position = first_free_};
  first_free_ = slot;
}

void RequestQueue::abandon(Time now, RequestSlot slot) {
  remove(now, slot);
  free_slot(slot);
  ++abandoned_;
}

QueueStatistics RequestQueue::statistics() const {
  QueueStatistics all{.length = length_.average(), .wait = waits_, .abandoned = abandoned_};
  all.wait.merge(tally_of_zeros(immediate_));
  return all;
}

void RequestQueue::reset_statistics(Time now) {
  length_.reset(now);
  waits_ = {};
  immediate_ = abandoned_ = 0;
}

bool RequestQueue::is_consistent(std::size_t served) const {
  std::size_t counted = size() + served;
  for (RequestSlot slot = first_free_; slot != no_slot; slot = table_[slot].position) {
    if (slot >= table_.size() || table_[slot].order != 0 || ++counted > table_.size()) return false;
  }
  return counted == table_.size() && waiting_.matches(table_);
}

}  // namespace weft::detail
