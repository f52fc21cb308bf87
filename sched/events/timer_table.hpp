// Timers that wait outside the pending set, where a cancellation finds them at once.
//
// Most timeouts are cancelled long before they are due. In the pending set, such a timer and its cancellation
// would both have to be sorted before they could meet. Here the timer costs one insertion into a hash table and
// one removal. When the earliest timer may be due, a share of the earliest ones moves to the pending set.
//
// For a timer that does fire, the table is pure overhead. So timers are admitted only in proportion to the
// cancellations seen so far, and fewer if many have had to be released from a large table. A model that cancels
// nothing never allocates a table.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "pending_set.hpp"

namespace weft::detail {

template <std::size_t Bytes>
class TimerTable {
 public:
  using Message = Envelope<Bytes>;

  /// The table never grows beyond `most_bytes`.
  explicit TimerTable(std::size_t most_bytes) : most_bytes_(most_bytes) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t memory() const { return slots_.size() + chains_.size(); }
  /// A lower bound on the times in the table. It is not raised when the earliest timer is removed.
  [[nodiscard]] Time earliest() const { return earliest_; }

  void note_cancellation() { admissions_ += admissions_per_cancellation; }
  [[nodiscard]] bool is_admitting() const { return admissions_ > 0; }

  /// Returns false if the timer is not admitted. No timer in the table may have the same stamp.
  bool try_insert(const Message& timer) {
    if (admissions_ <= 0 || (size_ == capacity_ && !try_to_grow())) return false;
    --admissions_;
    insert(timer);
    return true;
  }

  /// Call it for many keys before trying to remove any, so that their cache misses overlap. The table
  /// must not be empty. It is inlined because GCC drops the call of a function that only prefetches.
  [[gnu::always_inline]] void prefetch(const Header& key) const {
    const Link first = chain_of(key);
    __builtin_prefetch(&slot(first == none ? 0 : first), 1);
  }

  /// Moves the timer that has the stamp of `key` to `timer`. Returns false if there is none.
  bool try_remove(const Header& key, Message& timer) {
    if (size_ == 0) return false;
    for (Link* link = &chain_of(key); *link != none; link = &next_of(slot(*link))) {
      if (stamp_of(slot(*link)) == stamp_of(key)) [[likely]] {
        timer = unlink(*link);
        return true;
      }
    }
    return false;
  }

  /// Moves the earliest timers to `pending`, whose earliest message is at the time `head`. Afterwards, that set
  /// holds a message that precedes all the timers that are left here.
  void release_earliest(PendingSet<Bytes>& pending, Time head);
  /// Moves all timers to `pending`, and frees the table.
  void release_all(PendingSet<Bytes>& pending);
  void for_each(const std::function<void(const Message&)>& visit) const;

 private:
  using Link = LpId;  // The number of a slot.

  static constexpr Link none = ~Link{0};
  // The table saves time overall if about one timer in four is cancelled.
  static constexpr std::int64_t admissions_per_cancellation = 4;
  // With this many, few chains have a second timer, which would cost a mispredicted branch.
  static constexpr std::size_t chains_per_slot = 4;

  [[nodiscard]] Message& slot(Link number) const { return slots_.as<Message>()[number]; }
  // A timer's target is its sender, so a slot uses that field for the next slot of its chain or the free list.
  static Link& next_of(Message& slot) { return slot.target; }
  static Message timer_in(Message slot) {
    slot.target = slot.sender;
    return slot;
  }

  // An LP's consecutive sends hash to neighbouring chains, so restarting a timer mostly touches one cache line.
  [[nodiscard]] Link& chain_of(const Header& key) const {
    constexpr std::uint64_t per_line = cache_line / sizeof(Link);
    const std::uint64_t sends = key.serial / serial_stride;
    const std::uint64_t mixed = (sends / per_line * 0xD6E8FEB86659FD93 + key.sender) * 0x9E3779B97F4A7C15;
    return chains_.as<Link>()[(mixed >> hash_shift_) ^ (sends % per_line)];
  }

  void insert(const Message& timer) {
    const Link number = free_ == none ? used_++ : std::exchange(free_, next_of(slot(free_)));
    slot(number) = timer;
    next_of(slot(number)) = std::exchange(chain_of(timer), number);
    earliest_ = std::min(earliest_, timer.time);
    ++size_;
  }

  // Frees the slot that `link` leads to.
  Message unlink(Link& link) {
    Message& freed = slot(link);
    const Message timer = timer_in(freed);
    const Link number = std::exchange(link, next_of(freed));
    next_of(freed) = std::exchange(free_, number);
    freed.time = never;
    --size_;
    return timer;
  }

  bool try_to_grow();
  void resize(std::size_t capacity);
  [[nodiscard]] Time release_time(Time head) const;

  std::size_t most_bytes_;
  std::int64_t admissions_ = 0;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
  Time earliest_ = never;
  // The slots from here on have never held a timer. A free slot before it has the time `never`.
  Link used_ = 0;
  Link free_ = none;
  int hash_shift_ = 0;
  Pages slots_;
  Pages chains_;
};

}  // namespace weft::detail
