// The interface between a worker and a GVT algorithm.
//
// An algorithm gives each worker an agent. The worker tells its agent about every parcel of events that it
// sends or receives, and calls `turn` once per step. At that call, every message that the worker has produced
// is in its own pending set, or has been passed to `on_send`, or has a later time than the worker's local
// minimum. No call may block.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <type_traits>

#include <weft/api/choices.hpp>
#include "../base/cache_line.hpp"
#include "../base/enumerators.hpp"
#include "bus.hpp"
#include "stamp.hpp"

namespace weft::detail {

/// What a parcel of events and anti-messages carries for the GVT algorithm.
struct Label {
  Stamp least;                     ///< The earliest message in the parcel.
  std::uint64_t tag = 0;           ///< For the algorithm's use: a bulk index or a sequence number.
  std::uint64_t acknowledged = 0;  ///< For the algorithm's use: a piggy-backed acknowledgement.
  WorkerId from = 0;
};

/// A message between agents. It travels the same way as events do.
struct GvtMessage {
  enum class Kind : std::uint8_t { control, report, notify, acknowledgement };
  struct Balance {
    std::uint64_t index;
    std::int64_t in_transit;
  };

  Kind kind = Kind::control;
  std::uint8_t balance_count = 0;
  std::uint64_t number = 0;  ///< A round, or a sequence number.
  Stamp minimum = end_of_time;
  Stamp least_sent = end_of_time;
  std::array<Balance, 12> balances{};
};

/// What an agent may ask of its worker.
class GvtHost {
 public:
  virtual ~GvtHost() = default;
  /// The stamp of the earliest event or message that the worker has yet to process.
  virtual Stamp local_minimum() = 0;
  /// The same, also counting every parcel sent to the worker before this call. Shared memory only.
  virtual Stamp minimum_with_inbox() = 0;
  /// Receives the parcels that have arrived. The agent is told of each before this returns.
  virtual void drain_inbox() = 0;
  virtual void send(WorkerId to, const GvtMessage& message) = 0;
};

/// What an agent asks of its worker's next step. Only Time Warp honours the request, so an algorithm must still
/// be correct if it is ignored.
struct StepRequest {
  std::uint32_t most_events = ~std::uint32_t{0};
  bool skips_inbox = false;
};

/// The worker's situation at a turn.
struct Turn {
  Nanoseconds now = 0;
  std::uint32_t events = 0;  ///< Handled since the last turn.
  std::uint64_t room = 0;    ///< How many uncommitted events the worker can hold.
  bool urgent = false;       ///< The worker is waiting, or soon will be, for GVT to advance.
};

/// The counters of one agent or helper. In shared memory, passing a value to another thread counts as a
/// message.
struct GvtTally {
  std::uint64_t rounds = 0;  ///< Only one agent or helper counts each round.
  Nanoseconds round_time = 0;
  std::uint64_t controls = 0;
  std::uint64_t reports = 0;
  std::uint64_t notifications = 0;
  std::uint64_t acknowledgements = 0;
  std::uint64_t piggybacked = 0;
  std::uint64_t indices = 0;
  std::uint64_t max_indices = 0;  ///< In one report.
  std::uint64_t moves = 0;        ///< PRN only: the steps taken by its auxiliary processors.

  void count_round(Nanoseconds duration) {
    ++rounds;
    round_time += duration;
  }
  [[nodiscard]] std::uint64_t messages() const { return controls + reports + notifications + acknowledgements; }
};

/// What a worker gives its agent.
struct AgentContext {
  WorkerId id;
  GvtHost& host;
  GvtTally& tally;
  Bus bus;
};

class GvtAgent {
 public:
  virtual ~GvtAgent() = default;

  /// Called just before the parcel leaves. `label.least` and `label.from` are filled in.
  virtual void on_send(WorkerId to, Label& label) = 0;
  /// Called once the parcel's messages count in the worker's local minimum.
  virtual void on_receive(const Label& /*label*/) {}
  virtual void on_message(WorkerId /*from*/, const GvtMessage& /*message*/) {}
  virtual void turn(const Turn& turn) = 0;

  /// The latest estimate: never above the true GVT, and never decreasing.
  [[nodiscard]] const Stamp& gvt() const { return gvt_; }
  [[nodiscard]] const StepRequest& next_step() const { return next_step_; }

 protected:
  explicit GvtAgent(const Stamp& start) : gvt_(start) {}
  void adopt(const Stamp& gvt) { gvt_ = gvt; }
  /// The request applies to every worker step until the next call of this function.
  void request(const StepRequest& step) { next_step_ = step; }

 private:
  Stamp gvt_;
  StepRequest next_step_;
};

/// The part of an algorithm that has a thread of its own.
class GvtHelper {
 public:
  virtual ~GvtHelper() = default;
  /// Does the work that is possible now, and returns how long to sleep.
  virtual Nanoseconds serve(Nanoseconds now, GvtTally& tally, Bus bus) = 0;

 protected:
  // Bounds on that sleep. Each wake-up may take a core from a worker, but each sleep delays a round that a
  // worker may be waiting for.
  static constexpr Nanoseconds shortest_rest = 20'000;
  static constexpr Nanoseconds longest_rest = 250'000;
};

/// The state that the agents of one launch share. It outlives them.
class GvtAlgorithm {
 public:
  virtual ~GvtAlgorithm() = default;
  virtual std::unique_ptr<GvtAgent> make_agent(const AgentContext& context) = 0;
  virtual GvtHelper* helper() { return nullptr; }
};

/// The usual form of an algorithm: one `Shared` object, constructed from the settings, and an `Agent` for each
/// worker, constructed from that object and an `AgentContext`. If `Shared` is a `GvtHelper`, it gets a thread.
template <class Shared, class Agent>
class BasicGvtAlgorithm final : public GvtAlgorithm {
 public:
  template <class Settings>
  explicit BasicGvtAlgorithm(const Settings& settings) : shared_(settings) {}

  std::unique_ptr<GvtAgent> make_agent(const AgentContext& context) override {
    return std::make_unique<Agent>(shared_, context);
  }

  GvtHelper* helper() override {
    if constexpr (std::is_base_of_v<GvtHelper, Shared>) return &shared_;
    return nullptr;
  }

 private:
  Shared shared_;
};

struct GvtSettings {
  Gvt algorithm = Gvt::wait_free;
  WorkerId workers = 1;
  Stamp start;  ///< The true GVT when the launch begins. Nothing is in transit then.
  Nanoseconds period = 0;
  std::uint32_t bulk = 0;
  unsigned fanout = 2;
  Barrier barrier = Barrier::tree;
  WorkerId root = 0;  ///< For algorithms that arrange the workers in a tree.
};

/// Calls `make_gvt(Enumerator<settings.algorithm>, settings)`, which that algorithm's file defines.
std::unique_ptr<GvtAlgorithm> make_gvt(const GvtSettings& settings);

}  // namespace weft::detail
