#include "pending_set.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "distribution_sort.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t most_rungs = 12;
constexpr std::size_t most_buckets = 1024;    // The tail of each takes a cache line.
constexpr std::size_t largest_bottom = 2048;  // A bigger bucket gets a rung of its own.
constexpr std::size_t smallest_rung = 32;     // Fewer events than this are simply sorted.
// Events per bucket when a rung is fitted. It is low for an open-ended rung, whose buckets will receive many
// times as many events afterwards.
constexpr std::size_t per_open_bucket = 8;
constexpr std::size_t per_closed_bucket = 768;
constexpr std::ptrdiff_t longest_shift = 32;  // How far into the bottom an event may be inserted.
// The same for events that are merged together. Later ones have to fill the heap, because that is how a bottom
// that reaches too far ahead comes to be replaced.
constexpr std::ptrdiff_t longest_merge = 256;
// A bigger heap is moved to a new rung, once it is also bigger than the bottom.
constexpr std::size_t largest_heap = 64;
constexpr std::size_t heap_capacity = 4096;    // Events beyond this many wait unsorted until the next peek.
constexpr std::size_t chunks_per_piece = 256;  // Spreading these takes a third of a millisecond.
constexpr std::size_t front_gap = 16;          // Free slots before the start of a new bottom.
constexpr std::size_t wide_front_gap = 256;    // Used instead if the set has at least this many events.
constexpr std::ptrdiff_t prefetch_burst = 32;
constexpr std::ptrdiff_t prefetch_lead = 16;

constexpr auto is_after = [](const Header& a, const Header& b) { return before(b, a); };

// Whether at least four are set. Without the POPCNT instruction, counting them all would be a library call.
bool has_four_bits(std::uint64_t bits) {
  for (int cleared = 0; cleared < 3; ++cleared) bits &= bits - 1;
  return bits != 0;
}

std::size_t bucket_count(std::size_t events, std::size_t per_bucket) {
  // With millions of events, a bucket must still fit the cache when its turn comes.
  return std::clamp<std::size_t>(events / per_bucket, 2, events >> 21 > 0 ? 2 * most_buckets : most_buckets);
}

// The earliest and the latest message of a group give the same scale as the whole group.
template <class Message>
Scale fit_scale_to(const Bucket<Message>& bucket, std::size_t buckets) {
  if (!bucket.is_huge()) return fit_scale([&](auto visit) { bucket.read(visit); }, buckets);
  const Bounds bounds = bucket.bounds();
  const std::array<Header, 2> ends{*bounds.least, *bounds.greatest};
  return fit_scale([&](auto visit) { visit(std::span(ends)); }, buckets);
}

template <class Message>
void move_chunk(Bucket<Message>& from, Bucket<Message>& to, ChunkPool& pool) {
  from.drain_newest(pool, [&](std::span<const Message> messages) {
    for (const Message& message : messages) to.push(message, pool);
  });
}

template <class Message>
Message* reserve(Pages& pages, std::size_t count) {
  if (pages.size() < count * sizeof(Message)) {
    pages = Pages(std::bit_ceil(count) * sizeof(Message));
    std::uninitialized_default_construct_n(pages.as<Message>(), std::bit_ceil(count));
  }
  return pages.as<Message>();
}

}  // namespace

template <std::size_t Bytes>
PendingSet<Bytes>::PendingSet(PendingSetOptions options)
    : pool_(options.slack),
      prefetcher_(options.prefetcher),
      is_boxed_(options.is_boxed),
      wants_pause_(std::move(options.wants_pause)) {
  rungs_.reserve(most_rungs);
  deepest_ = &rungs_.emplace_back();
  reset_bottom(0);
  is_small_ = true;
}

template <std::size_t Bytes>
PendingSet<Bytes>::~PendingSet() = default;

template <std::size_t Bytes>
std::size_t PendingSet<Bytes>::memory() const {
  return pool_.memory() + bottom_.size() + gathered_.size() + near_.capacity() * sizeof(Message);
}

template <std::size_t Bytes>
void PendingSet<Bytes>::push_chosen(const Message* messages, std::uint64_t chosen) {
  Rung& top = rungs_.front();
  std::uint64_t others = chosen;
  if (top.scale.axis == Scale::Axis::time && top.turn > 0) [[likely]] {
    // Nearly all messages belong in the top rung. Their buckets are computed in a loop without branches.
    const int count = 64 - std::countl_zero(chosen);
    std::array<std::int32_t, 64> destinations;
    for (int index = 0; index < count; ++index) {
      const double position = (messages[index].time - top.scale.origin) * top.scale.factor;
      const double capped = position < top.last ? position : top.last;
      destinations[index] = static_cast<std::int32_t>(capped > 0 ? capped : 0);
    }
    // Above 0, so messages that are too early go to `others`.
    const auto turn = static_cast<std::int32_t>(top.turn);
    Bucket<Message>* const buckets = top.buckets.data();
    others = 0;
    std::size_t pushed = 0;
    for (std::uint64_t rest = chosen; rest != 0; rest &= rest - 1) {
      const int index = std::countr_zero(rest);
      if (destinations[index] >= turn) [[likely]] {
        buckets[destinations[index]].push(messages[index], pool_);
        ++pushed;
      } else {
        others |= std::uint64_t{1} << index;
      }
    }
    size_ += pushed;
  }
  if (has_four_bits(others) && !is_small_) return push_many_near(messages, others);
  for (; others != 0; others &= others - 1) push(messages[std::countr_zero(others)]);
}

// Events that another worker sent with little or no delay mostly belong near the front of the bottom. They are
// nearly in order, so one merge is several times faster than inserting each.
template <std::size_t Bytes>
void PendingSet<Bytes>::push_many_near(const Message* messages, std::uint64_t chosen) {
  const Header reach = cursor_[std::min(longest_merge, end_ - cursor_)];
  std::array<const Message*, 64> sorted;
  std::ptrdiff_t count = 0;
  for (; chosen != 0; chosen &= chosen - 1, ++size_) {
    const Message& message = messages[std::countr_zero(chosen)];
    if (try_push_to_rung(message)) continue;
    if (!before(message, reach) || count >= cursor_ - bottom_.as<Message>()) {
      push_to_heap(message);
      continue;
    }
    std::ptrdiff_t hole = count++;
    for (; hole > 0 && before(message, *sorted[hole - 1]); --hole) sorted[hole] = sorted[hole - 1];
    sorted[hole] = &message;
  }
  if (count == 0) return;
  const Message* next = cursor_;
  Message* hole = cursor_ -= count;
  for (const Message* message : std::span(sorted.data(), count)) {
    while (before(*next, *message)) *hole++ = *next++;
    *hole++ = *message;
  }
  pause_ = fetched_ = cursor_;
}

// Returns false if the set is no longer small.
template <std::size_t Bytes>
bool PendingSet<Bytes>::push_among_few(const Message& message) {
  if (size_ >= most_among_few) [[unlikely]] {
    Bucket<Message> all;
    drain_bottom_and_near(all);
    restart_from(all);
    return false;
  }
  while (!try_push_among_few(message)) centre_bottom();
  return true;
}

template <std::size_t Bytes>
void PendingSet<Bytes>::centre_bottom() {
  Message* const first = bottom_.as<Message>() + front_gap;
  std::memmove(static_cast<void*>(first), cursor_, (size_ + 1) * sizeof(Message));
  cursor_ = first;
  pause_ = fetched_ = end_ = first + size_;
}

// Uses the slots that popped events have freed before the cursor, by moving the earlier events down by one.
template <std::size_t Bytes>
void PendingSet<Bytes>::push_near(const Message& message) {
  const bool is_close = end_ - cursor_ <= longest_shift || before(message, cursor_[longest_shift]);
  if (is_close && cursor_ != bottom_.as<Message>()) {
    prefetcher_.prefetch(message.target);
    Message* hole = --cursor_;
    for (; before(hole[1], message); ++hole) hole[0] = hole[1];
    *hole = message;
  } else {
    push_to_heap(message);
  }
}

template <std::size_t Bytes>
void PendingSet<Bytes>::push_to_heap(const Message& message) {
  if (near_.size() >= heap_capacity && can_descend()) {
    overflow_.push(message, pool_);
  } else {
    near_.push_back(message);
    std::ranges::push_heap(near_, is_after);
  }
}

template <std::size_t Bytes>
void PendingSet<Bytes>::prepare() {
  const bool heap_is_heavy = near_.size() > std::max(largest_heap, static_cast<std::size_t>(end_ - cursor_));
  if (!overflow_.empty() || (heap_is_heavy && can_descend())) spill_near();
  if (!near_.empty()) {
    promote_near();
  } else if (cursor_ == end_) {
    refill();
  }
  if (cursor_ == pause_) prefetch_lps();
}

// A prefetch stalls later instructions until its TLB miss is resolved. Issuing many together overlaps those
// stalls.
template <std::size_t Bytes>
void PendingSet<Bytes>::prefetch_lps() {
  // Following pointers reads the LPs, so a burst must then lie within what the last one has prefetched.
  const std::ptrdiff_t burst = prefetcher_.follows_pointers() ? prefetch_lead : prefetch_burst;
  pause_ = cursor_ + std::min(burst, end_ - cursor_);
  Message* const last = pause_ + std::min<std::ptrdiff_t>(prefetch_lead, end_ - pause_);
  for (const Message& message : std::span(std::exchange(fetched_, last), last)) {
    prefetcher_.prefetch(message.target);
    if constexpr (Bytes == sizeof(void*)) {
      if (is_boxed_) __builtin_prefetch(std::bit_cast<const void*>(message.payload), 1);
    }
  }
  prefetch_contents(burst);
}

template <std::size_t Bytes>
void PendingSet<Bytes>::prefetch_contents(std::ptrdiff_t count) const {
  if (!prefetcher_.follows_pointers()) return;
  for (const Message& message : std::span(cursor_, std::min(count, end_ - cursor_)))
    prefetcher_.prefetch_contents(message.target);
}

template <std::size_t Bytes>
void PendingSet<Bytes>::promote_near() {
  if (!before(near_.front(), *cursor_)) return;
  std::ranges::pop_heap(near_, is_after);
  if (cursor_ != bottom_.as<Message>()) {
    *--cursor_ = near_.back();
    near_.pop_back();
  } else {
    std::swap(*cursor_, near_.back());
    std::ranges::push_heap(near_, is_after);
  }
}

// Many events are arriving within the span of one bucket, so that span gets its own rung.
template <std::size_t Bytes>
void PendingSet<Bytes>::spill_near() {
  Bucket<Message> spilled = std::exchange(overflow_, {});
  drain_bottom_and_near(spilled);
  restart_rung(spilled, *++deepest_);
}

template <std::size_t Bytes>
void PendingSet<Bytes>::drain_bottom_and_near(Bucket<Message>& into) {
  for (; cursor_ != end_; ++cursor_) into.push(*cursor_, pool_);
  pause_ = fetched_ = end_;
  is_small_ = false;
  for (const Message& message : near_) into.push(message, pool_);
  near_ = std::vector<Message>();
  while (!overflow_.empty()) move_chunk(overflow_, into, pool_);
}

template <std::size_t Bytes>
void PendingSet<Bytes>::refill() {
  while (cursor_ == end_ && size_ > 0) {
    Rung& rung = *deepest_;
    if (!rung.unspread.empty()) {
      spread_piece(rung);
      if (!rung.unspread.empty() && wants_pause_()) return;
      continue;
    }
    while (rung.turn < rung.last && rung.at(rung.turn).empty()) ++rung.turn;
    Bucket<Message> due = std::exchange(rung.at(rung.turn), {});
    if (due.empty()) {
      --deepest_;
    } else if (rung.turn == rung.last) {
      restart_rung(due, rung);
    } else {
      ++rung.turn;
      if (due.size() <= largest_bottom || !can_descend() || !try_to_descend(due)) {
        sort_into_bottom(due);
        rung.at(rung.turn).prefetch_start();
      }
    }
  }
}

// For use while spreading has paused. All messages outside the deepest rung are then later than those in it.
template <std::size_t Bytes>
const Header& PendingSet<Bytes>::earliest_unsorted() {
  const Header& unspread = *deepest_->unspread.bounds().least;
  const auto first = std::ranges::find_if_not(deepest_->buckets, &Bucket<Message>::empty);
  const Header& spread = *first->bounds().least;
  return before(spread, unspread) ? spread : unspread;
}

template <std::size_t Bytes>
bool PendingSet<Bytes>::can_descend() {
  if (deepest_ == &rungs_.back() && rungs_.size() < most_rungs) rungs_.emplace_back();
  return deepest_ != &rungs_.back();
}

// Spreads the bucket that has just become the earliest over a finer rung. If one of its chunks spans most of
// the bucket's width, the finer rung simply divides that width. That saves a pass over memory that is no longer
// cached.
template <std::size_t Bytes>
bool PendingSet<Bytes>::try_to_descend(Bucket<Message>& due) {
  const std::size_t buckets = bucket_count(due.size(), per_closed_bucket);
  Scale scale = deepest_->scale;
  const auto [least, greatest] = std::ranges::minmax(due.sample(), {}, &Header::time);
  if (!due.is_huge() && scale.axis == Scale::Axis::time && (greatest.time - least.time) * scale.factor > 0.5) {
    scale.origin += (deepest_->turn - 1) / scale.factor;
    scale.factor *= static_cast<double>(buckets);
  } else {
    scale = {};
  }
  if (scale.axis == Scale::Axis::none || scale.factor == never) scale = fit_scale_to(due, buckets);
  if (scale.axis == Scale::Axis::none) return false;
  spread(due, *++deepest_, scale, buckets);
  return true;
}

// Fits the empty `rung` to `source`, and makes it hold those messages and all later ones.
template <std::size_t Bytes>
void PendingSet<Bytes>::restart_rung(Bucket<Message>& source, Rung& rung) {
  if (source.size() >= smallest_rung) {
    const std::size_t buckets = bucket_count(source.size(), per_open_bucket);
    const Scale scale = fit_scale_to(source, buckets);
    if (scale.axis != Scale::Axis::none) return spread(source, rung, scale, buckets);
  }
  sort_into_bottom(source);
  rung.scale = {.pivot = {end_[-1].time, end_[-1].tiebreak, end_[-1].sender, end_[-1].serial}};
  rung.turn = rung.last = 0;
  is_small_ = &rung == &rungs_.front() && size_ < smallest_rung;
  if (is_small_) pause_ = fetched_ = end_;
}

template <std::size_t Bytes>
void PendingSet<Bytes>::spread(Bucket<Message>& source, Rung& rung, const Scale& scale, std::size_t buckets) {
  if (rung.buckets.size() <= buckets) rung.buckets.resize(buckets + 1);
  rung.scale = scale;
  rung.turn = 0;
  rung.last = static_cast<double>(buckets);
  if (source.is_huge()) {
    rung.unspread = std::exchange(source, {});
  } else {
    source.drain(pool_, [&](std::span<const Message> messages) { spread_chunk(messages, rung); });
  }
}

template <std::size_t Bytes>
void PendingSet<Bytes>::spread_piece(Rung& rung) {
  for (std::size_t chunk = 0; chunk < chunks_per_piece && !rung.unspread.empty(); ++chunk)
    rung.unspread.drain_newest(pool_, [&](std::span<const Message> messages) { spread_chunk(messages, rung); });
}

template <std::size_t Bytes>
void PendingSet<Bytes>::spread_chunk(std::span<const Message> messages, Rung& rung) {
  std::array<Bucket<Message>*, Bucket<Message>::per_large_chunk> destinations;
  for (std::size_t index = 0; index < messages.size(); ++index)
    destinations[index] = &rung.at(rung.scale.position_of_member(messages[index]));
  for (std::size_t index = 0; index < messages.size(); ++index)
    destinations[index]->push(messages[index], pool_);
}

template <std::size_t Bytes>
void PendingSet<Bytes>::sort_into_bottom(Bucket<Message>& source) {
  const std::size_t size = source.size();
  auto* const gathered = reserve<Message>(gathered_, size);
  // Gather them in order of arrival, in which events with the same time are often sorted already.
  Message* first = gathered + size;
  source.drain(
      pool_, [&](std::span<const Message> messages) { std::ranges::copy(messages, first -= messages.size()); });
  pool_.trim();
  reset_bottom(size);
  if (!sort_) sort_ = std::make_unique<DistributionSort<Message>>();
  (*sort_)({gathered, size}, cursor_);
}

template <std::size_t Bytes>
void PendingSet<Bytes>::reset_bottom(std::size_t size) {
  const std::size_t gap = size_ < wide_front_gap ? front_gap : wide_front_gap;
  cursor_ = pause_ = fetched_ = reserve<Message>(bottom_, std::max(places_for_few, gap + size + 1)) + gap;
  end_ = cursor_ + size;
  *end_ = {};
  end_->time = never;
}

template <std::size_t Bytes>
void PendingSet<Bytes>::for_each(const std::function<void(const Message&)>& visit) const {
  const auto visit_all = [&](std::span<const Message> messages) {
    std::ranges::for_each(messages, std::cref(visit));
  };
  visit_all({cursor_, end_});
  visit_all(near_);
  overflow_.read(visit_all);
  for (const Bucket<Message>& bucket : untested_) bucket.read(visit_all);
  for (const Rung& rung : rungs_) {
    rung.unspread.read(visit_all);
    for (const Bucket<Message>& bucket : rung.buckets) bucket.read(visit_all);
  }
}

template <std::size_t Bytes>
bool PendingSet<Bytes>::erase_if(const std::function<bool(const Message&)>& should_erase,
                                 const std::function<bool()>& should_continue) {
  if (untested_.empty()) set_all_aside();
  Bucket<Message>& kept = rungs_.front().buckets.front();
  for (std::size_t chunks = 1; !untested_.empty(); ++chunks) {
    if (chunks % chunks_per_piece == 0 && !should_continue()) return false;
    untested_.back().drain_newest(pool_, [&](std::span<const Message> messages) {
      for (const Message& message : messages) should_erase(message) ? void(--size_) : kept.push(message, pool_);
    });
    if (untested_.back().empty()) untested_.pop_back();
  }
  pool_.trim();
  return true;
}

template <std::size_t Bytes>
void PendingSet<Bytes>::set_all_aside() {
  const auto set_aside = [&](Bucket<Message>& bucket) {
    if (!bucket.empty()) untested_.push_back(std::exchange(bucket, {}));
  };
  Bucket<Message> sorted;
  drain_bottom_and_near(sorted);
  set_aside(sorted);
  for (Rung& rung : rungs_) {
    set_aside(rung.unspread);
    std::ranges::for_each(rung.buckets, set_aside);
  }
  const std::size_t size = size_;
  restart_from({});
  size_ = size;
}

// The messages precede all that the set holds, so they get a rung below the others.
template <std::size_t Bytes>
void PendingSet<Bytes>::put_back(Bucket<Message>& messages) {
  if (messages.empty() && size_ > 0) return;
  size_ += messages.size();
  drain_bottom_and_near(messages);
  if (size_ == messages.size()) return restart_from(messages);
  if (can_descend()) return restart_rung(messages, *++deepest_);
  while (!deepest_->unspread.empty()) move_chunk(deepest_->unspread, messages, pool_);
  for (Bucket<Message>& bucket : deepest_->buckets) {
    while (!bucket.empty()) move_chunk(bucket, messages, pool_);
  }
  restart_rung(messages, *deepest_);
}

// The set must hold nothing else.
template <std::size_t Bytes>
void PendingSet<Bytes>::restart_from(const Bucket<Message>& all) {
  deepest_ = &rungs_.front();
  deepest_->scale = {};
  deepest_->turn = deepest_->last = 0;
  deepest_->buckets.front() = all;
  size_ = all.size();
}

// The bottom of a small set may reach far ahead in time, and every earlier message that is pushed would go
// through the heap. So a small set is made unsorted first.
template <std::size_t Bytes>
void PendingSet<Bytes>::take_over_from(PendingSet* giver) {
  pool_.borrow_from(giver != nullptr ? &giver->pool_ : nullptr);
  const bool is_in_order = deepest_ != &rungs_.front() || deepest_->turn > 0 || cursor_ != end_ || size_ == 0;
  if (giver != nullptr && is_in_order && size_ < 2 * largest_bottom)
    erase_if([](const Message& /*message*/) { return false; });
}

#define WEFT_DETAIL_INSTANTIATE(bytes) template class PendingSet<bytes>;
WEFT_DETAIL_FOR_EACH_PAYLOAD_SIZE(WEFT_DETAIL_INSTANTIATE)
#undef WEFT_DETAIL_INSTANTIATE

}  // namespace weft::detail
