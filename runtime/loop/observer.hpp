// Calls a model's `observe` while the workers are quiescent, and does for its `World` all that needs no types.
//
// On several ranks each one makes the call, with its own copy of the `Global` and of the random stream. The
// calls get the same input, so they do the same, and each rank carries out the part that concerns its own LPs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>

#include <weft/api/random.hpp>
#include "../../sched/grid.hpp"
#include "../../sched/partition/partition.hpp"
#include "../workers/lp_pass.hpp"

namespace weft::detail {

class MemoryGuard;
class Observer;

/// Calls the model's `observe`.
using ObserveHook = std::function<void(Observer&)>;

/// An event from outside: its place in the order, and where it goes.
struct Injection {
  Partition* partition;  ///< Null if the LP is in another process.
  Header header;
};

/// What lasts from one call of `observe` to the next, apart from the `Global`.
struct ObserverState {
  Time next_call = never;
  Random random{0};
};

/// The other ranks, during a call of `observe`.
class ObserverPeers {
 public:
  virtual ~ObserverPeers() = default;

  [[nodiscard]] virtual bool is_first_rank() const = 0;

  // The rest are collectives.

  /// Throws on all ranks if `call` throws on any, or if it does not return the same text on all.
  virtual void call_together(const std::function<std::string()>& call) = 0;
  /// The one at the lowest LP of any rank.
  virtual LpFailure lowest_failure(const LpFailure& own) = 0;
  /// `values` has `size` bytes for each LP. Fills in those of the other ranks' LPs.
  virtual void share_values(void* values, std::size_t size) = 0;
  /// Visits each LP of the other ranks, with a copy of its state in its place.
  virtual void visit_remote_lps(const LpVisit& visit) = 0;
};

class Observer {
 public:
  /// `observe` is empty for a model that has none, and `peers` is null in a single process.
  Observer(WorkerPool& pool, MemoryGuard& memory, ObserveHook observe, ObserverPeers* peers);

  [[nodiscard]] Time next_call() const { return state_.next_call; }
  [[nodiscard]] ObserverState& state() { return state_; }
  void reseed(std::uint64_t seed);

  /// Makes the pending call. A stop or an error becomes a halt. Returns false if the run can no longer be
  /// repeated from a point before the call by handling events alone.
  bool call();

  /// For the host's events too, which share one order with those of `observe`.
  Injection address(LpId to, Time time);
  [[nodiscard]] std::uint64_t& injected() { return injected_; }

  // The rest is for `World`, during a call. A misuse throws `std::logic_error` or `std::invalid_argument`.

  [[nodiscard]] Time now() const { return now_; }
  [[nodiscard]] LpId lp_count() const;
  /// The position of the call and its records: after `init` and all earlier events, and before all others.
  [[nodiscard]] Stamp stamp() const;
  [[nodiscard]] ObserverPeers* peers() const { return peers_; }
  Random& random();

  /// Visits the LPs of this process, for the function of `World` that is named `caller`. Then rethrows what the
  /// visit of the lowest LP threw, on any rank.
  void visit_lps(const char* caller, const LpVisit& visit);
  /// States, or the `Global` that earlier events saw, have changed.
  void forbid_replay() { may_replay_ = false; }
  /// Whether any LP may have a saved state, from which a rollback would coast forward.
  [[nodiscard]] bool saves_states() const;

  Injection prepare_to_send(LpId to, Time delay);
  /// Returns whether this process is the one that delivers the record.
  bool prepare_to_emit();
  void prepare_to_update();
  void again_in(Time delay);
  void stop();

 private:
  void refuse_within_visit(const char* caller) const;
  [[nodiscard]] Time time_after(const char* caller, Time delay) const;
  void count_output();

  WorkerPool& pool_;
  MemoryGuard& memory_;
  ObserveHook observe_;
  ObserverPeers* peers_;
  Grid grid_;
  ObserverState state_;
  std::uint64_t injected_ = 0;

  // For the present call.
  Time now_ = 0;
  const char* visitor_ = nullptr;  // The function of `World` that is visiting the LPs.
  std::uint64_t outputs_ = 0;      // Events and records.
  bool stops_ = false;
  bool may_replay_ = true;
};

}  // namespace weft::detail
