// A worker's event priority queue, after the ladder queue (Tang, Goh and Thng 2005).
//
// Events wait unsorted in the buckets of a rung. When a bucket's turn comes it is sorted into the run, or, if
// it is too big for the cache, spread over a finer rung. A rung's last bucket is open-ended, and when its turn
// comes the rung is fitted afresh to what it holds. So widths follow the events and there is nothing to tune.
// An event that belongs among those already sorted is slipped into the run, or waits in a small heap.
// While there are only a few events, all are kept in the run.
//
// Everything is held by value and read in order, so that a queue far larger than the cache costs little more
// than a small one, and the run tells which LPs come next.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "bucket.hpp"
#include "scale.hpp"

namespace weft::detail {

template <class Message>
class DistributionSort;

template <std::size_t Bytes>
class PendingSet {
 public:
  using Message = Envelope<Bytes>;

  /// If the LPs are an array at `lps`, each is prefetched shortly before its event's turn. So is what a payload
  /// points to, if it `is_boxed`.
  explicit PendingSet(const void* lps = nullptr, std::size_t lp_size = 0, bool is_boxed = false);
  PendingSet(const PendingSet&) = delete;
  PendingSet& operator=(const PendingSet&) = delete;
  ~PendingSet();

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t memory() const;

  void push(const Message& message) {
    if (is_small_ && push_among_few(message)) return;
    ++size_;
    for (Rung* rung = rungs_.data(); rung <= deepest_; ++rung) {
      const double position = rung->scale.position(message);
      if (position >= rung->turn) [[likely]] {
        copy_fresh(rung->at(position).append(pool_), message);
        return;
      }
    }
    push_near(message);
  }

  /// Pushes `messages[i]` for each bit i of `chosen`. Faster than one at a time: the cache misses overlap.
  void push_chosen(const Message* messages, std::uint64_t chosen);

  /// The earliest message, or one at the end of time if there is none. Valid until the next change.
  const Message& peek() {
    if (cursor_ == pause_ || !near_.empty()) [[unlikely]] {
      prepare();
    }
    return *cursor_;
  }

  /// Removes the message that `peek` has just returned.
  void pop() {
    ++cursor_;
    --size_;
  }

  void for_each(const std::function<void(const Message&)>& visit) const;
  /// Asks once about each message.
  void erase_if(const std::function<bool(const Message&)>& doomed);

  /// Shows `visit` the messages of all `sets` in order, for as long as it returns true. It must not throw. This
  /// takes about as long as popping them would, and no more memory.
  static void read_in_order(std::span<PendingSet* const> sets, const std::function<bool(const Header&)>& visit);

  /// Until called with null: readies it to be pushed what is erased from `giver`, in the memory that this
  /// frees. Neither may then be destroyed while the other is still read.
  void take_over_from(PendingSet* giver);

 private:
  struct Rung {
    Scale scale;
    double turn = 0;  // The first bucket whose turn has not come, as a position.
    double last = 0;  // The open-ended bucket, as a position.
    std::vector<Bucket<Message>> buckets{1};

    Bucket<Message>& at(double position) {
      const double capped = position < last ? position : last;
      return buckets.data()[static_cast<std::ptrdiff_t>(capped > 0 ? capped : 0)];
    }
  };

  /// Starts afresh from `kept`, and those of its own that are not `doomed`.
  void rebuild(Bucket<Message> kept, const std::function<bool(const Message&)>& doomed);
  bool push_among_few(const Message& message);
  void centre_run();
  void push_near(const Message& message);
  void prepare();
  void prefetch_lps();
  void promote_near();
  void spill_near();
  void refill();
  bool can_descend();
  bool try_to_descend(Bucket<Message>& due);
  void spread(Bucket<Message>& source, Rung& rung, const Scale& scale, std::size_t buckets);
  void restart_rung(Bucket<Message>& source, Rung& rung);
  void sort_into_run(Bucket<Message>& source);
  void reset_run(std::size_t size);
  void drain_run_and_near(Bucket<Message>& into);

  Message* cursor_ = nullptr;  // The run is [cursor_, end_). At `end_` stands a message at the end of time.
  Message* end_ = nullptr;
  Message* pause_ = nullptr;    // Where in the run more LPs are to be prefetched, or `end_`.
  Message* fetched_ = nullptr;  // The LPs of the events before this one have been.
  Rung* deepest_ = nullptr;
  std::size_t size_ = 0;
  bool is_small_ = false;      // The run holds everything.
  std::vector<Message> near_;  // A heap. Like the run, it precedes everything in the rungs.
  std::vector<Rung> rungs_;    // Coarsest first. Its capacity is fixed, so `deepest_` stays valid.
  ChunkPool pool_;
  const std::byte* lps_;
  std::size_t lp_size_;
  bool is_boxed_;
  Pages run_;
  Pages gathered_;
  std::unique_ptr<DistributionSort<Message>> sort_;
};

}  // namespace weft::detail
