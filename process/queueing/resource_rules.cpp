#include "resource_rules.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

#include <weft/api/errors.hpp>
#include "../../base/text.hpp"

namespace weft::detail {
namespace {

bool is_count_up_to(double number, std::uint32_t most) {
  return number >= 1 && number <= most && number == static_cast<std::uint32_t>(number);
}

std::uint32_t checked_capacity(double capacity) {
  if (!is_count_up_to(capacity, std::numeric_limits<std::uint32_t>::max()))
    reject_number("the capacity of a resource must be a whole number from 1 to 4294967295", capacity);
  return static_cast<std::uint32_t>(capacity);
}

[[noreturn, gnu::cold]] void reject_beside(const char* rule, double bound, double value) {
  reject_number((rule + number_text(bound)).c_str(), value);
}

}  // namespace

ResourceRules::ResourceRules(double capacity) : capacity_(checked_capacity(capacity)) {}

void ResourceRules::validate(const RequestOptions& options) const {
  if (!is_count_up_to(options.amount, capacity_))
    reject_beside("an amount must be a whole number from 1 to the capacity of ", capacity_, options.amount);
  if (std::isnan(double{options.priority})) reject_number("a priority must be a number", options.priority);
}

bool ResourceRules::would_grant(const RequestOptions& options) const {
  validate(options);
  const auto amount = static_cast<std::uint32_t>(options.amount);
  return queue_.would_be_first(options.priority) &&
         (amount <= capacity_ - in_use_ ||
          (options.preempt && fits_after_preempting(options.priority, amount)));
}

RequestId ResourceRules::request(Time now, const RequestOptions& options) {
  validate(options);
  advance_to(now);
  return queue_.add(now, options.priority, static_cast<std::uint32_t>(options.amount), options.preempt);
}

bool ResourceRules::release(Time now, RequestId id) {
  advance_to(now);
  if (!holds(id)) return false;
  remove_holder(slot_of_request(id));
  return true;
}

bool ResourceRules::abandon(Time now, RequestId id) {
  advance_to(now);
  if (!queue_.contains(id)) return false;
  queue_.abandon(now, slot_of_request(id));
  return true;
}

std::optional<ResourceRules::Change> ResourceRules::next_change(Time now) {
  advance_to(now);
  if (queue_.empty()) return std::nullopt;
  const RequestSlot slot = queue_.first();
  const QueuedRequest& first = queue_.table()[slot];
  if (first.amount <= capacity_ - in_use_) {
    queue_.serve(now, slot);
    holders_.push(queue_.table(), slot);
    set_in_use(in_use_ + first.amount);
    preempting_ = 0;  // Only a grant can make that request fail to fit.
    return Change{queue_.id_of(slot), true};
  }
  if (!first.may_preempt()) return std::nullopt;
  if (preempting_ != first.order && !fits_after_preempting(first.priority, first.amount)) return std::nullopt;
  preempting_ = first.order;
  const RequestSlot victim = holders_.in_heap_order().front();
  const Change change{queue_.id_of(victim), false};
  remove_holder(victim);
  ++preempted_;
  return change;
}

ResourceStatistics ResourceRules::statistics() const {
  return {.capacity = static_cast<double>(capacity_),
          .in_use = usage_.average(),
          .queue = queue_.statistics(),
          .preempted = preempted_};
}

void ResourceRules::reset_statistics(Time now) {
  advance_to(now);
  queue_.reset_statistics(now);
  usage_.reset(now);
  preempted_ = 0;
}

void ResourceRules::check_loaded(std::size_t jobs) const {
  const std::span table = queue_.table();
  const auto amounts_agree = [&] {
    std::uint64_t held = 0;
    for (const RequestSlot slot : holders_.in_heap_order()) {
      if (queue_.contains(queue_.id_of(slot))) return false;
      held += table[slot].amount;
    }
    return held == in_use_ && in_use_ <= capacity_ &&
           std::ranges::all_of(table, [&](const QueuedRequest& each) { return each.amount <= capacity_; });
  };
  if (jobs < table.size() || !queue_.is_consistent(holders_.size()) || !holders_.matches(table) ||
      !amounts_agree())
    throw CheckpointError("the checkpoint is damaged: the requests of a ResourceQueue do not fit together");
}

void ResourceRules::advance_to(Time now) {
  if (!(now >= now_ && now < no_limit))
    reject_beside("the time given to a ResourceQueue must be finite and at least its last one of ", now_, now);
  now_ = now;
}

bool ResourceRules::fits_after_preempting(double priority, std::uint32_t amount) const {
  std::int64_t lacking = std::int64_t{amount} - (capacity_ - in_use_);
  gather_preemptible(0, priority, lacking);
  return lacking <= 0;
}

// Subtracts the units of those holders, at and below `position` in the heap, that `priority` may preempt.
void ResourceRules::gather_preemptible(std::size_t position, double priority, std::int64_t& lacking) const {
  if (lacking <= 0 || position >= holders_.size()) return;
  const QueuedRequest& holder = queue_.table()[holders_.in_heap_order()[position]];
  if (holder.priority <= priority) return;
  lacking -= holder.amount;
  gather_preemptible(2 * position + 1, priority, lacking);
  gather_preemptible(2 * position + 2, priority, lacking);
}

void ResourceRules::set_in_use(std::uint32_t units) {
  in_use_ = units;
  usage_.set(now_, units);
}

void ResourceRules::remove_holder(RequestSlot slot) {
  set_in_use(in_use_ - queue_.table()[slot].amount);
  holders_.erase(queue_.table(), slot);
  queue_.free_slot(slot);
}

}  // namespace weft::detail
