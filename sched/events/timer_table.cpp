#include "timer_table.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace weft::detail {
namespace {

constexpr std::size_t fewest_slots = 16;
// A pass over this many slots takes about a tenth of a second, and cannot be interrupted.
constexpr std::size_t most_slots = std::size_t{1} << 22;
// Each pass releases about one timer in this many. Fewer would make the passes expensive, and more would
// release timers that are yet to be cancelled.
constexpr std::size_t slots_per_release = 8;
// In a table that is larger than the cache, a release takes far longer than a cancellation saves. Such a table
// pays only if about nine timers in ten are cancelled.
constexpr std::size_t cached_slots = 8192;
constexpr std::int64_t admissions_per_release = 32;

}  // namespace

template <std::size_t Bytes>
bool TimerTable<Bytes>::try_to_grow() {
  const std::size_t capacity = std::max(fewest_slots, 2 * capacity_);
  if (capacity > most_slots || capacity * (sizeof(Message) + chains_per_slot * sizeof(Link)) > most_bytes_)
    return false;
  resize(capacity);
  return true;
}

template <std::size_t Bytes>
void TimerTable<Bytes>::resize(std::size_t capacity) {
  TimerTable resized(most_bytes_);
  const std::size_t chains = chains_per_slot * capacity;
  resized.admissions_ = admissions_;
  resized.capacity_ = capacity;
  resized.hash_shift_ = std::countl_zero(std::uint64_t{chains - 1});
  resized.slots_ = Pages(capacity * sizeof(Message));
  resized.chains_ = Pages(chains * sizeof(Link));
  std::fill_n(resized.chains_.template as<Link>(), chains, none);
  for_each([&](const Message& timer) { resized.insert(timer); });
  *this = std::move(resized);
}

template <std::size_t Bytes>
void TimerTable<Bytes>::release_earliest(PendingSet<Bytes>& pending, Time head) {
  // Shrink a mostly empty table, so that a pass takes time in proportion to the timers that are left.
  if (used_ > fewest_slots && size_ < used_ / 4) resize(std::max(fewest_slots, std::bit_ceil(2 * size_)));
  const Time latest = release_time(head);
  Time earliest = never;
  for (Link number = 0; number < used_; ++number) {
    const Time time = slot(number).time;
    if (time > latest) {
      earliest = std::min(earliest, time);
    } else if (Message timer; time < never && try_remove(slot(number), timer)) {
      pending.push(timer);
      if (used_ > cached_slots) admissions_ -= admissions_per_release;
    }
  }
  earliest_ = earliest;
}

// The timers up to this time are to be released.
template <std::size_t Bytes>
Time TimerTable<Bytes>::release_time(Time head) const {
  std::array<Time, 4 * slots_per_release> sample;
  std::size_t found = 0;
  for (std::uint32_t draw = 1; used_ > sample.size() && draw <= sample.size(); ++draw) {
    const std::uint32_t fraction = draw * 0x9E3779B9U;  // The golden ratio spreads the draws evenly.
    sample[found] = slot(static_cast<Link>(std::uint64_t{fraction} * used_ >> 32)).time;
    found += sample[found] < never ? 1 : 0;
  }
  if (found > 0) {
    const auto quantile = sample.begin() + found / slots_per_release;
    std::nth_element(sample.begin(), quantile, sample.begin() + found);
    return *quantile;
  }
  // A pass over a small table is cheap, so it releases only what is due.
  for (Link number = 0; number < used_; ++number) head = std::min(head, slot(number).time);
  return head;
}

template <std::size_t Bytes>
void TimerTable<Bytes>::release_all(PendingSet<Bytes>& pending) {
  for_each([&](const Message& timer) { pending.push(timer); });
  const std::int64_t admissions = admissions_;
  *this = TimerTable(most_bytes_);
  admissions_ = admissions;
}

template <std::size_t Bytes>
void TimerTable<Bytes>::for_each(const std::function<void(const Message&)>& visit) const {
  for (Link number = 0; number < used_; ++number) {
    if (slot(number).time < never) visit(timer_in(slot(number)));
  }
}

#define WEFT_DETAIL_INSTANTIATE(bytes) template class TimerTable<bytes>;
WEFT_DETAIL_FOR_EACH_PAYLOAD_SIZE(WEFT_DETAIL_INSTANTIATE)
#undef WEFT_DETAIL_INSTANTIATE

}  // namespace weft::detail
