// Puts a price on speculation for each LP whose state is dear to copy: how often to copy it, and whether it had
// better wait.
//
// With a copy every n events, an event costs copy / n for copying, and rollback_rate * event * (n - 1) / 2 for
// coasting forward. The sum is least at n = sqrt(2 * copy / (rollback_rate * event)). All three are measured.
// A state that only grows is thus copied at growing intervals, and costs a constant for each event.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "../../gvt/stamp.hpp"

namespace weft::detail {

/// How long an LP's events wait, so that it is seldom or never rolled back.
enum class Caution : std::uint8_t {
  none,
  behind_peers,  ///< Until the other workers' clocks have passed them.
  at_gvt,        ///< Until they are safe. The LP is then not copied at all.
};

/// What is known of an LP that has a journal.
struct Price {
  std::uint64_t interval = 0;  ///< Events between two copies.
  std::uint64_t events = 0;
  std::uint64_t cautious_until = 0;  ///< A count of `events`.
  Caution caution = Caution::none;

  std::uint32_t rollbacks = 0;
  std::uint64_t last_rollback = 0;  ///< A count of `events`.
  std::uint64_t last_term = 0;      ///< For how many events it was last made cautious.
  float copy_cost = 0;
  bool is_first_copy = true;  ///< The one that `copy_cost` is of.
  float copying = 0;          ///< Time since the last rollback. Without rollbacks there would be little.
  float debt = 0;             ///< What rollbacks have cost lately, beyond what waiting would have.
};

struct AnyJournal {
  virtual ~AnyJournal() = default;
};

/// How an LP is being saved, if its type does not settle that. It stays with the LP: a copy starts afresh.
struct Saving {
  Saving() = default;
  Saving(const Saving& /*other*/) {}
  Saving& operator=(const Saving& /*other*/) { return *this; }  // NOLINT(*-self-assignment)
  ~Saving() = default;

  /// A copy took `elapsed`. Says whether the next event should get one too, and sets when to time one again.
  bool stays_quick(Nanoseconds elapsed);

  std::unique_ptr<AnyJournal> journal;
  std::uint8_t untimed = 0;  ///< Copies until the next that is timed.
  std::uint8_t trust = 0;    ///< How many there were after the last.
  bool was_slow = false;
};

/// One for each worker. It is given times, and reads no clock.
class CheckpointTuner {
 public:
  /// `event_bytes` is what a journal needs for an event.
  explicit CheckpointTuner(std::size_t event_bytes) : event_bytes_(static_cast<double>(event_bytes)) {}

  /// Whether a copy that took `elapsed` could as well be made for every event.
  static bool is_quick(Nanoseconds elapsed);

  void note_event(Price& price) {
    ++events_;
    if (++price.events == price.cautious_until) [[unlikely]] {
      relax(price);
    }
  }
  void note_copy(Price& price, Nanoseconds elapsed);
  /// The state was restored from a copy, and then coasted through `coasted` events.
  void note_rollback(Price& price, Nanoseconds restoring, Nanoseconds coasting, std::size_t coasted);

  /// Whether a copy that is due may wait until it can replace the last one, instead of joining it.
  static bool can_put_off_copy(const Price& price, std::size_t since_last);

  /// Whether handling the events since the last copy again would take far longer than a copy. The interval
  /// knows of slow handlers only from rollbacks, and an interrupt cannot wait to learn it that way.
  static bool would_coast_too_long(const Price& price, std::size_t since_last, Nanoseconds handler) {
    constexpr double copies = 50;
    return static_cast<double>(since_last) * static_cast<double>(handler) > copies * price.copy_cost;
  }

  /// Memory is short, so no copy will outlive its events. Returns false if the LP is too dear to be copied that
  /// often: it then waits, for good.
  bool can_be_thrifty(Price& price) const;

 private:
  static void relax(Price& price);
  void choose_interval(Price& price) const;
  [[nodiscard]] double cost_of_waiting(Caution caution) const;

  double event_bytes_;
  double event_cost_ = 100;
  std::uint64_t events_ = 0;
  std::uint64_t rollbacks_ = 0;
};

}  // namespace weft::detail
