// A worker's priority queue of events, based on the ladder queue (Tang, Goh and Thng 2005).
//
// Events wait unsorted in the buckets of a rung. When a bucket becomes the earliest, it is sorted into an array
// called the bottom. If it is too big for the cache, it is spread over a finer rung instead. A rung's last
// bucket is open-ended. When that becomes the earliest, the rung is fitted again to the events in it. So bucket
// widths adapt to the events, and there is nothing to tune. An event that belongs among those already sorted is
// inserted into the bottom, or waits in a small heap. While there are only a few events, all are kept in the
// bottom.
//
// Spreading a bucket of many millions of events would delay an interrupt for too long. So it is done in pieces,
// and may pause between them. The earliest message can still be found during a pause.
//
// Everything is stored by value and read sequentially, so a queue far larger than the cache costs little more
// than a small one. The bottom also shows which LPs come next, so they can be prefetched.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "bucket.hpp"
#include "lp_prefetcher.hpp"
#include "scale.hpp"

namespace weft::detail {

template <class Message>
class DistributionSort;

struct PendingSetOptions {
  /// Each LP is prefetched shortly before its event's turn.
  LpPrefetcher prefetcher{};
  bool is_boxed = false;                ///< What a payload points to is prefetched too.
  std::size_t slack = ~std::size_t{0};  ///< Of its `ChunkPool`.
  /// Asked after each piece of spreading a huge bucket.
  std::function<bool()> wants_pause = [] { return false; };
};

template <std::size_t Bytes>
class PendingSet {
 public:
  using Message = Envelope<Bytes>;

  explicit PendingSet(PendingSetOptions options = {});
  PendingSet(const PendingSet&) = delete;
  PendingSet& operator=(const PendingSet&) = delete;
  ~PendingSet();

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t memory() const;
  /// Frees the memory that is kept only for speed.
  void release_memory() { pool_.release_memory(); }

  void push(const Message& message) {
    if (is_small_ && push_among_few(message)) return;
    ++size_;
    if (!try_push_to_rung(message)) push_near(message);
  }

  /// Whether all messages are in one short sorted array, where pushing one at a time is fastest.
  [[nodiscard]] bool is_small() const { return is_small_; }

  /// For a small set: the same as `peek`.
  [[nodiscard]] const Message& front_of_few() const { return *cursor_; }

  /// For a small set. Returns false if there is no room without reorganising, and then `push` must be used.
  [[gnu::always_inline]] bool try_push_among_few(const Message& message) {
    if (size_ >= most_among_few || cursor_ == bottom_.as<Message>()) [[unlikely]] {
      return false;
    }
    // Shift the messages towards whichever end is nearer.
    Message* hole = nullptr;
    if (size_ <= very_few || before(message, cursor_[size_ / 2])) {
      for (hole = --cursor_; before(hole[1], message); ++hole) copy_fresh(hole[0], hole[1]);
    } else {
      if (end_ + 1 == bottom_.as<Message>() + places_for_few) [[unlikely]] {
        return false;
      }
      for (hole = end_; before(message, hole[-1]); --hole) hole[0] = hole[-1];
      pause_ = fetched_ = ++end_;
      static_cast<Header&>(*end_) = {never, 0, 0, 0, 0};
    }
    copy_fresh(*hole, message);
    ++size_;
    return true;
  }

  /// Pushes `messages[i]` for each bit i of `chosen`. Faster than one at a time: the cache misses overlap.
  void push_chosen(const Message* messages, std::uint64_t chosen);

  /// The earliest message, or a sentinel at the end of time if the set is empty. Valid until the next change.
  const Message& peek() {
    while (peek_or_pause().time == never && size_ > 0) {
    }
    return *cursor_;
  }

  /// The same, but it also returns the sentinel if spreading pauses. Each call makes progress.
  const Message& peek_or_pause() {
    if (cursor_ == pause_ || !near_.empty()) [[unlikely]] {
      prepare();
    }
    return *cursor_;
  }

  /// The header of the earliest message, even if spreading has paused. It must not be followed by `pop`.
  const Header& earliest() {
    const Header& head = peek_or_pause();
    return head.time < never || size_ == 0 ? head : earliest_unsorted();
  }

  /// Removes the message that `peek` or `peek_or_pause` has just returned.
  void pop() {
    ++cursor_;
    --size_;
  }

  [[nodiscard]] LpPrefetcher& prefetcher() { return prefetcher_; }
  /// Prefetches what the states of the next `count` sorted events point to. Their LPs should be in the cache.
  void prefetch_contents(std::ptrdiff_t count) const;

  void for_each(const std::function<void(const Message&)>& visit) const;
  /// Calls `should_erase` once for each message, and `should_continue` after each piece of the work. Returns
  /// false if it stopped early. Until a later call has finished the work, only `size`, `memory` and `for_each`
  /// may be used.
  bool erase_if(
      const std::function<bool(const Message&)>& should_erase,
      const std::function<bool()>& should_continue = [] { return true; });

  /// A pass over the set in order. The caller pops messages, and calls `keep` for those that `finish` is to put
  /// back. The pass may finish at any point. Nothing may be pushed during it.
  class Pass {
   public:
    explicit Pass(PendingSet& set) : set_(&set), prefetcher_(std::exchange(set.prefetcher_, {})) {}

    void keep(const Message& message) { kept_.push(message, set_->pool_); }
    void finish() {
      set_->prefetcher_ = prefetcher_;
      set_->put_back(kept_);
    }

   private:
    PendingSet* set_;
    LpPrefetcher prefetcher_;  // The set has none meanwhile.
    Bucket<Message> kept_;
  };

  /// Prepares this set to receive the messages that are erased from `giver`, reusing the memory that they free.
  /// Pass null to stop. Afterwards, neither set may be destroyed while the other is still in use.
  void take_over_from(PendingSet* giver);

 private:
  static constexpr std::size_t most_among_few = 48;
  static constexpr std::size_t places_for_few = 128;
  // Shifting this many costs less than mispredicting which end is nearer.
  static constexpr std::size_t very_few = 8;

  struct Rung {
    Scale scale;
    double turn = 0;  // The position of the first bucket that has not been taken yet.
    double last = 0;  // The position of the open-ended bucket.
    std::vector<Bucket<Message>> buckets{1};
    // Messages that are yet to be spread over the buckets. No bucket is taken until it is empty.
    Bucket<Message> unspread;

    Bucket<Message>& at(double position) {
      const double capped = position < last ? position : last;
      return buckets.data()[static_cast<std::ptrdiff_t>(capped > 0 ? capped : 0)];
    }
  };

  // Returns false if the message belongs among those that are sorted already.
  [[gnu::always_inline]] bool try_push_to_rung(const Message& message) {
    for (Rung* rung = rungs_.data(); rung <= deepest_; ++rung) {
      const double position = rung->scale.position(message);
      if (position >= rung->turn) [[likely]] {
        copy_fresh(rung->at(position).append(pool_), message);
        return true;
      }
    }
    return false;
  }

  void put_back(Bucket<Message>& messages);
  void set_all_aside();
  void restart_from(const Bucket<Message>& all);
  const Header& earliest_unsorted();
  bool push_among_few(const Message& message);
  void centre_bottom();
  void push_near(const Message& message);
  void push_many_near(const Message* messages, std::uint64_t chosen);
  void push_to_heap(const Message& message);
  void prepare();
  void prefetch_lps();
  void promote_near();
  void spill_near();
  void spread_piece(Rung& rung);
  void spread_chunk(std::span<const Message> messages, Rung& rung);
  void refill();
  bool can_descend();
  bool try_to_descend(Bucket<Message>& due);
  void spread(Bucket<Message>& source, Rung& rung, const Scale& scale, std::size_t buckets);
  void restart_rung(Bucket<Message>& source, Rung& rung);
  void sort_into_bottom(Bucket<Message>& source);
  void reset_bottom(std::size_t size);
  void drain_bottom_and_near(Bucket<Message>& into);

  Message* cursor_ = nullptr;  // The bottom is [cursor_, end_). At `end_` is a sentinel at the end of time.
  Message* end_ = nullptr;
  Message* pause_ = nullptr;    // When `cursor_` gets here, more LPs are prefetched. At most `end_`.
  Message* fetched_ = nullptr;  // The LPs of the events before this one have been prefetched.
  Rung* deepest_ = nullptr;
  std::size_t size_ = 0;
  bool is_small_ = false;      // The bottom holds everything.
  std::vector<Message> near_;  // A heap. Like the bottom, it precedes everything in the rungs.
  Bucket<Message> overflow_;   // Messages that did not fit in the heap. The next peek moves both to a new rung.
  std::vector<Rung> rungs_;    // Coarsest first. Its capacity is fixed, so `deepest_` stays valid.
  ChunkPool pool_;
  LpPrefetcher prefetcher_;
  bool is_boxed_;
  std::function<bool()> wants_pause_;
  Pages bottom_;
  Pages gathered_;
  std::vector<Bucket<Message>> untested_;  // The messages that an unfinished `erase_if` has yet to test.
  std::unique_ptr<DistributionSort<Message>> sort_;  // Null until the set has outgrown its bottom.
};

}  // namespace weft::detail
