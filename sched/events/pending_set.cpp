#include "pending_set.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "distribution_sort.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t most_rungs = 12;
constexpr std::size_t most_buckets = 1024;  // The tail of each takes a cache line.
constexpr std::size_t largest_run = 2048;   // A bigger bucket gets a rung of its own.
constexpr std::size_t smallest_rung = 32;   // Fewer events than this are simply sorted.
// Events per bucket when a rung is fitted. The buckets of an open-ended rung go on filling many times over.
constexpr std::size_t per_open_bucket = 8;
constexpr std::size_t per_closed_bucket = 768;
constexpr std::ptrdiff_t longest_shift = 32;  // How far into the run an event is slipped.
constexpr std::size_t largest_heap = 64;      // A bigger heap is spilled, once it outweighs the run.
constexpr std::size_t most_among_few = 48;
constexpr std::size_t places_for_few = 128;
constexpr std::size_t front_gap = 16;  // Free places before a fresh run.
constexpr std::ptrdiff_t prefetch_burst = 32;
constexpr std::ptrdiff_t prefetch_lead = 16;

constexpr auto is_after = [](const Header& a, const Header& b) { return before(b, a); };

std::size_t bucket_count(std::size_t events, std::size_t per_bucket) {
  // With millions of events, a bucket must still fit the cache when its turn comes.
  return std::clamp<std::size_t>(events / per_bucket, 2, events >> 21 > 0 ? 2 * most_buckets : most_buckets);
}

template <class Message>
Message* reserve(Pages& pages, std::size_t count) {
  if (pages.size() < count * sizeof(Message)) {
    pages = Pages(std::bit_ceil(count) * sizeof(Message));
    std::uninitialized_value_construct_n(pages.as<Message>(), std::bit_ceil(count));
  }
  return pages.as<Message>();
}

}  // namespace

template <std::size_t Bytes>
PendingSet<Bytes>::PendingSet(const void* lps, std::size_t lp_size, bool is_boxed)
    : lps_(static_cast<const std::byte*>(lps)),
      lp_size_(lp_size),
      is_boxed_(is_boxed),
      sort_(std::make_unique<DistributionSort<Message>>()) {
  rungs_.reserve(most_rungs);
  deepest_ = &rungs_.emplace_back();
  reset_run(0);
}

template <std::size_t Bytes>
PendingSet<Bytes>::~PendingSet() = default;

template <std::size_t Bytes>
std::size_t PendingSet<Bytes>::memory() const {
  return pool_.memory() + run_.size() + gathered_.size() + near_.capacity() * sizeof(Message);
}

template <std::size_t Bytes>
void PendingSet<Bytes>::push_chosen(const Message* messages, std::uint64_t chosen) {
  Rung& top = rungs_.front();
  std::uint64_t others = chosen;
  if (top.scale.axis == Scale::Axis::time && top.turn > 0) [[likely]] {
    // Nearly all belong in the top rung. Their buckets are worked out in a loop without branches.
    const int count = 64 - std::countl_zero(chosen);
    std::array<std::int32_t, 64> homes;
    for (int index = 0; index < count; ++index) {
      const double position = (messages[index].time - top.scale.origin) * top.scale.factor;
      const double capped = position < top.last ? position : top.last;
      homes[index] = static_cast<std::int32_t>(capped > 0 ? capped : 0);
    }
    const auto turn = static_cast<std::int32_t>(top.turn);  // Above 0, so what is too early is left over.
    Bucket<Message>* const buckets = top.buckets.data();
    others = 0;
    for (std::uint64_t rest = chosen; rest != 0; rest &= rest - 1) {
      const int index = std::countr_zero(rest);
      if (homes[index] >= turn) [[likely]] {
        buckets[homes[index]].push(messages[index], pool_);
      } else {
        others |= std::uint64_t{1} << index;
      }
    }
    size_ += std::popcount(chosen ^ others);
  }
  for (; others != 0; others &= others - 1) push(messages[std::countr_zero(others)]);
}

// The events on the nearer side make room. Returns false if there are too many for that.
template <std::size_t Bytes>
bool PendingSet<Bytes>::push_among_few(const Message& message) {
  if (size_ >= most_among_few) [[unlikely]] {
    Bucket<Message> all;
    drain_run_and_near(all);
    restart_rung(all, rungs_.front());
    return false;
  }
  if (cursor_ == run_.as<Message>() || end_ + 1 == run_.as<Message>() + places_for_few) [[unlikely]] {
    centre_run();
  }
  Message* hole = nullptr;
  if (before(message, cursor_[size_++ / 2])) {
    for (hole = --cursor_; before(hole[1], message); ++hole) hole[0] = hole[1];
  } else {
    for (hole = end_; before(message, hole[-1]); --hole) hole[0] = hole[-1];
    pause_ = fetched_ = ++end_;
    static_cast<Header&>(*end_) = {never, 0, 0, 0, 0};
  }
  copy_fresh(*hole, message);
  return true;
}

template <std::size_t Bytes>
void PendingSet<Bytes>::centre_run() {
  Message* const first = run_.as<Message>() + front_gap;
  std::memmove(static_cast<void*>(first), cursor_, (size_ + 1) * sizeof(Message));
  cursor_ = first;
  pause_ = fetched_ = end_ = first + size_;
}

// The places that popped events have left before the cursor make room: the earlier events move down by one.
template <std::size_t Bytes>
void PendingSet<Bytes>::push_near(const Message& message) {
  const bool is_close = end_ - cursor_ <= longest_shift || before(message, cursor_[longest_shift]);
  if (is_close && cursor_ != run_.as<Message>()) {
    Message* hole = --cursor_;
    for (; before(hole[1], message); ++hole) hole[0] = hole[1];
    *hole = message;
  } else {
    near_.push_back(message);
    std::ranges::push_heap(near_, is_after);
  }
}

template <std::size_t Bytes>
void PendingSet<Bytes>::prepare() {
  const bool heap_is_heavy = near_.size() > std::max(largest_heap, static_cast<std::size_t>(end_ - cursor_));
  if (heap_is_heavy && can_descend()) spill_near();
  if (!near_.empty()) {
    promote_near();
  } else if (cursor_ == end_) {
    refill();
  }
  if (cursor_ == pause_) prefetch_lps();
}

// A prefetch holds up what follows it until its page has been looked up. Issued together, they wait only once.
template <std::size_t Bytes>
void PendingSet<Bytes>::prefetch_lps() {
  pause_ = cursor_ + std::min<std::ptrdiff_t>(prefetch_burst, end_ - cursor_);
  Message* const last = pause_ + std::min<std::ptrdiff_t>(prefetch_lead, end_ - pause_);
  for (const Message& message : std::span(std::exchange(fetched_, last), last)) {
    const std::byte* const lp = lps_ + message.target * lp_size_;
    __builtin_prefetch(lp, 1);
    if (lp_size_ > cache_line) __builtin_prefetch(lp + cache_line, 1);
    if constexpr (Bytes == sizeof(void*)) {
      if (is_boxed_) __builtin_prefetch(std::bit_cast<const void*>(message.payload), 1);
    }
  }
}

template <std::size_t Bytes>
void PendingSet<Bytes>::promote_near() {
  if (!before(near_.front(), *cursor_)) return;
  std::ranges::pop_heap(near_, is_after);
  if (cursor_ != run_.as<Message>()) {
    *--cursor_ = near_.back();
    near_.pop_back();
  } else {
    std::swap(*cursor_, near_.back());
    std::ranges::push_heap(near_, is_after);
  }
}

// Many events are landing within one bucket's span, so that span gets a rung.
template <std::size_t Bytes>
void PendingSet<Bytes>::spill_near() {
  Bucket<Message> spilled;
  drain_run_and_near(spilled);
  restart_rung(spilled, *++deepest_);
}

template <std::size_t Bytes>
void PendingSet<Bytes>::drain_run_and_near(Bucket<Message>& into) {
  for (; cursor_ != end_; ++cursor_) into.push(*cursor_, pool_);
  pause_ = fetched_ = end_;
  is_small_ = false;
  for (const Message& message : near_) into.push(message, pool_);
  near_ = std::vector<Message>();
}

template <std::size_t Bytes>
void PendingSet<Bytes>::refill() {
  while (cursor_ == end_ && size_ > 0) {
    Rung& rung = *deepest_;
    while (rung.turn < rung.last && rung.at(rung.turn).empty()) ++rung.turn;
    Bucket<Message> due = std::exchange(rung.at(rung.turn), {});
    if (due.empty()) {
      --deepest_;
    } else if (rung.turn == rung.last) {
      restart_rung(due, rung);
    } else {
      ++rung.turn;
      if (due.size() <= largest_run || !can_descend() || !try_to_descend(due)) {
        sort_into_run(due);
        rung.at(rung.turn).prefetch_start();
      }
    }
  }
}

template <std::size_t Bytes>
bool PendingSet<Bytes>::can_descend() {
  if (deepest_ == &rungs_.back() && rungs_.size() < most_rungs) rungs_.emplace_back();
  return deepest_ != &rungs_.back();
}

// Spreads the bucket whose turn has just come over a finer rung. If one of its chunks spans most of the
// bucket's width, the finer rung simply divides that width, which saves a pass over memory that has left the
// cache.
template <std::size_t Bytes>
bool PendingSet<Bytes>::try_to_descend(Bucket<Message>& due) {
  const std::size_t buckets = bucket_count(due.size(), per_closed_bucket);
  Scale scale = deepest_->scale;
  const auto [least, greatest] = std::ranges::minmax(due.sample(), {}, &Header::time);
  if (scale.axis == Scale::Axis::time && (greatest.time - least.time) * scale.factor > 0.5) {
    scale.origin += (deepest_->turn - 1) / scale.factor;
    scale.factor *= static_cast<double>(buckets);
  } else {
    scale = {};
  }
  if (scale.axis == Scale::Axis::none || scale.factor == never) {
    scale = fit_scale([&](auto visit) { due.read(visit); }, buckets);
  }
  if (scale.axis == Scale::Axis::none) return false;
  spread(due, *++deepest_, scale, buckets);
  return true;
}

// Makes the empty `rung` take over `source` and everything after it.
template <std::size_t Bytes>
void PendingSet<Bytes>::restart_rung(Bucket<Message>& source, Rung& rung) {
  if (source.size() >= smallest_rung) {
    const std::size_t buckets = bucket_count(source.size(), per_open_bucket);
    const Scale scale = fit_scale([&](auto visit) { source.read(visit); }, buckets);
    if (scale.axis != Scale::Axis::none) return spread(source, rung, scale, buckets);
  }
  sort_into_run(source);
  rung.scale = {.pivot = {end_[-1].time, end_[-1].rank, end_[-1].sender, end_[-1].serial}};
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
  source.drain(pool_, [&](std::span<const Message> messages) {
    std::array<Bucket<Message>*, Bucket<Message>::per_large_chunk> homes;
    for (std::size_t index = 0; index < messages.size(); ++index)
      homes[index] = &rung.at(rung.scale.position_of_member(messages[index]));
    for (std::size_t index = 0; index < messages.size(); ++index) homes[index]->push(messages[index], pool_);
  });
}

template <std::size_t Bytes>
void PendingSet<Bytes>::sort_into_run(Bucket<Message>& source) {
  const std::size_t size = source.size();
  auto* const gathered = reserve<Message>(gathered_, size);
  // They are gathered in the order of arrival, in which events that tie are often sorted already.
  Message* first = gathered + size;
  source.drain(
      pool_, [&](std::span<const Message> messages) { std::ranges::copy(messages, first -= messages.size()); });
  reset_run(size);
  (*sort_)({gathered, size}, cursor_);
}

template <std::size_t Bytes>
void PendingSet<Bytes>::reset_run(std::size_t size) {
  cursor_ = pause_ = fetched_ =
      reserve<Message>(run_, std::max(places_for_few, front_gap + size + 1)) + front_gap;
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
  for (const Rung& rung : rungs_) {
    for (const Bucket<Message>& bucket : rung.buckets) bucket.read(visit_all);
  }
}

template <std::size_t Bytes>
void PendingSet<Bytes>::erase_if(const std::function<bool(const Message&)>& doomed) {
  rebuild({}, doomed);
}

template <std::size_t Bytes>
void PendingSet<Bytes>::read_in_order(std::span<PendingSet* const> sets,
                                      const std::function<bool(const Header&)>& visit) {
  struct Source {
    const Message* next;
    PendingSet* set;
    Bucket<Message>* seen;
  };
  std::vector<Bucket<Message>> seen(sets.size());
  std::vector<std::size_t> lp_sizes(sets.size());
  std::vector<Source> heap(sets.size());
  for (std::size_t index = 0; index < sets.size(); ++index) {
    lp_sizes[index] = std::exchange(sets[index]->lp_size_, 0);  // So that no LP is prefetched.
    heap[index] = {&sets[index]->peek(), sets[index], &seen[index]};
  }
  const auto comes_later = [](const Source& a, const Source& b) { return before(*b.next, *a.next); };
  std::ranges::make_heap(heap, comes_later);
  while (heap.front().set->size() > 0 && visit(*heap.front().next)) {
    Source source = heap.front();
    source.seen->push(*source.next, source.set->pool_);
    source.set->pop();
    source.next = &source.set->peek();
    std::size_t hole = 0;
    for (std::size_t child = 1; child < heap.size(); hole = child, child = 2 * child + 1) {
      if (child + 1 < heap.size() && comes_later(heap[child], heap[child + 1])) ++child;
      if (!comes_later(source, heap[child])) break;
      heap[hole] = heap[child];
    }
    heap[hole] = source;
  }
  for (std::size_t index = 0; index < sets.size(); ++index) {
    sets[index]->lp_size_ = lp_sizes[index];
    sets[index]->rebuild(seen[index], [](const Message& /*message*/) { return false; });
  }
}

template <std::size_t Bytes>
void PendingSet<Bytes>::rebuild(Bucket<Message> kept, const std::function<bool(const Message&)>& doomed) {
  const auto sift = [&](Bucket<Message>& bucket) {
    bucket.drain(pool_, [&](std::span<const Message> messages) {
      for (const Message& message : messages) {
        if (!doomed(message)) kept.push(message, pool_);
      }
    });
  };
  Bucket<Message> sorted;
  drain_run_and_near(sorted);
  sift(sorted);
  for (Rung& rung : rungs_) std::ranges::for_each(rung.buckets, sift);
  deepest_ = &rungs_.front();
  deepest_->scale = {};
  deepest_->turn = deepest_->last = 0;
  deepest_->buckets.front() = kept;
  size_ = kept.size();
}

// The run of a small set may reach far ahead, and all that comes before its end would go through the heap.
template <std::size_t Bytes>
void PendingSet<Bytes>::take_over_from(PendingSet* giver) {
  pool_.borrow_from(giver != nullptr ? &giver->pool_ : nullptr);
  const bool is_in_order = deepest_ != &rungs_.front() || deepest_->turn > 0 || cursor_ != end_ || size_ == 0;
  if (giver != nullptr && is_in_order && size_ < 2 * largest_run)
    erase_if([](const Message& /*message*/) { return false; });
}

#define WEFT_DETAIL_INSTANTIATE(bytes) template class PendingSet<bytes>;
WEFT_DETAIL_FOR_EACH_PAYLOAD_SIZE(WEFT_DETAIL_INSTANTIATE)
#undef WEFT_DETAIL_INSTANTIATE

}  // namespace weft::detail
