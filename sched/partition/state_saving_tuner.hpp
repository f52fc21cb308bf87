// Decides, for each LP whose state is saved periodically, how often to copy it and how far it may run ahead.
//
// With a copy every n events, an event costs copy / n for copying, and rollback_rate * event * (n - 1) / 2 for
// coasting forward. The sum is least at n = sqrt(2 * copy / (rollback_rate * event)). All three are measured.
// A state that only grows is thus copied at growing intervals, and costs a constant for each event.
#pragma once

#include <cstddef>
#include <cstdint>

#include "../../gvt/stamp.hpp"

namespace weft::detail {

/// How long an LP's events wait, so that it is seldom or never rolled back.
enum class OptimismLimit : std::uint8_t {
  none,
  behind_peers,  ///< Until the other workers' clocks have passed them.
  at_gvt,        ///< Until they are safe. The LP is then not copied at all.
};

/// The measured costs of saving and restoring one LP, and the decisions based on them.
struct SavingCost {
  std::uint64_t interval = 0;  ///< Events between two copies.
  std::uint64_t events = 0;
  std::uint64_t limited_until = 0;  ///< The value of `events` at which the limit ends. 0 if it is permanent.
  OptimismLimit limit = OptimismLimit::none;
  bool is_first_copy = true;  ///< Whether `copy_cost` was measured on the LP's first copy.

  std::uint32_t rollbacks = 0;
  std::uint64_t last_rollback = 0;  ///< The value of `events` at the last rollback.
  std::uint64_t last_term = 0;      ///< The length of the last limit, in events.
  float copy_cost = 0;
  /// Time spent on copies since the last rollback. Without rollbacks there would be few copies.
  float copying = 0;
  float debt = 0;  ///< The recent cost of rollbacks, minus what waiting would have cost.
};

/// Each worker has one. It is passed measured times, and reads no clock itself.
class StateSavingTuner {
 public:
  void note_events(SavingCost& cost, std::uint64_t events);
  /// The worker has been idle for `waited` because of an LP's optimism limit.
  void note_waiting(Nanoseconds waited) { waited_ += static_cast<double>(waited); }
  /// The worker has handled `total` events in all.
  void note_worker_events(std::uint64_t total) { events_ = total; }
  void note_copy(SavingCost& cost, Nanoseconds elapsed);
  /// The state was restored from a copy, and then coasted through `coasted` events.
  void note_rollback(SavingCost& cost, Nanoseconds restoring, Nanoseconds coasting, std::size_t coasted);

  // `since_copy` is the number of events that the LP has handled since its last copy.

  static std::uint64_t events_until_copy(const SavingCost& cost, std::uint64_t since_copy);
  /// Until the next copy, or until the LP's optimism limit ends.
  static std::uint64_t events_until_review(const SavingCost& cost, std::uint64_t since_copy);
  /// Whether a copy that is due may wait until it can replace the last copy, instead of being kept in addition.
  /// While it waits, every event of the LP takes the slow path, so only the copy of a large state may wait.
  static bool can_put_off_copy(const SavingCost& cost, std::uint64_t since_copy);
  static bool is_worth_a_round_of_gvt(const SavingCost& cost);
  /// Whether handling the events since the last copy again would take far longer than a copy. The interval
  /// adapts to slow handlers only after a rollback, which would be too late for an interrupt.
  static bool would_coast_too_long(const SavingCost& cost, std::uint64_t since_copy, Nanoseconds handler);

  /// Memory is short, so no copy will outlive its events. Returns false if the LP is too expensive to copy that
  /// often. It then gets a permanent optimism limit.
  bool adapt_to_low_memory(SavingCost& cost) const;

 private:
  void choose_interval(SavingCost& cost) const;
  [[nodiscard]] double cost_of_waiting(OptimismLimit limit) const;

  double event_cost_ = 100;  // The time to coast through one event.
  std::uint64_t events_ = 0;
  std::uint64_t rollbacks_ = 0;
  // Both decay over time.
  double waited_ = 0;
  double limited_events_ = 0;
};

}  // namespace weft::detail
