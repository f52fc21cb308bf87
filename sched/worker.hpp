// A worker is a step function that never blocks. Real threads call it in a loop, and the virtual platform calls
// the same steps from one thread. So the worker gets its clock and its transport through a port.
#pragma once

#include <atomic>
#include <functional>
#include <memory>

#include <weft/api/blocks.hpp>
#include "../base/aligned_heap.hpp"
#include "batch_sizer.hpp"
#include "chain_samples.hpp"
#include "launch.hpp"
#include "load_samples.hpp"
#include "partition/memory_meter.hpp"
#include "partition/partition.hpp"
#include "profile.hpp"
#include "protocol.hpp"
#include "rollback_tally.hpp"

namespace weft::detail {

/// From the most active to the least.
enum class Activity : std::uint8_t {
  working,   ///< It handled events, or received events or null messages.
  waiting,   ///< It did neither, but GVT advanced.
  idle,      ///< Nothing happened.
  finished,  ///< The launch is over.
};

/// The values that other threads may read while the worker runs. They are used only for display and estimates,
/// so accesses are relaxed.
struct alignas(cache_line) Gauges {
  std::atomic<Time> gvt{0};
  std::atomic<std::uint64_t> committed{0};
  std::atomic<std::uint64_t> processed{0};
  std::atomic<std::uint64_t> rolled_back{0};
  std::atomic<std::uint64_t> steps{0};  ///< The steps in which it handled or received events.
  std::atomic<Time> clock{0};
  std::atomic<std::uint64_t> pending{0};
  // The members of `WorkerTimes`.
  std::atomic<Nanoseconds> busy{0};
  std::atomic<Nanoseconds> first_copies{0};
  std::atomic<Nanoseconds> copying{0};
  std::atomic<Nanoseconds> restoring{0};
  std::atomic<Nanoseconds> run_delay{0};  ///< For how long its thread has waited for a CPU, in parallel modes.
  ChainSamples chain;
};

class alignas(2 * cache_line) Worker : public OnAlignedHeap {
 public:
  struct Settings {
    WorkerId id;
    WorkerId most_workers;
    const Owners& owners;
    Port& port;
    MemoryMeter& memory;
    const StopFlag& stop_flag;
    std::uint32_t longest_batch;
    bool profile;
  };

  Worker(const Settings& settings, const PartitionFactory& make_partition);

  /// If `samples_load`, the worker measures which LPs it spends its time on.
  void begin(Launch& launch, Synchronisation& synchronisation, bool samples_load);
  Activity step();
  // `work`, `take_turn` and `conclude` are the three parts of a step, between which a virtual machine runs
  // other workers. `work` receives, executes and sends. It returns false if the launch is over.
  bool work();
  void take_turn();
  Activity conclude();

  /// Its thread has been doing something else since the last step.
  void resume() { has_fresh_time_ = false; }
  void note_run_delay(Nanoseconds delay) { gauges_.run_delay.fetch_add(delay, std::memory_order_relaxed); }
  void end();

  // The next functions are parts of a step that are also used between launches. `receive` drains the inbox, and
  // returns whether it held events or null messages.
  bool receive();
  /// Sends all messages with times up to `horizon`.
  void flush(Time horizon = never);
  void publish_gauges();
  /// Frees the memory that is kept only for speed.
  void release_memory(const std::function<bool()>& should_continue);
  /// Brings the memory meter up to date, if it is off by more than `tolerance` bytes.
  void meter_memory(std::size_t tolerance);
  [[nodiscard]] Footprint footprint() const;

  /// The earliest of its pending messages and halts.
  Stamp local_minimum() { return earlier(partition_->events().next(), stats_.halts.bound()); }
  /// The same, also counting all that has been sent to it so far.
  Stamp minimum_with_inbox();

  /// Sends a message of a protocol.
  template <class Message>
  void send(WorkerId to, Parcel::Content content, const Message& message) {
    ParcelPtr parcel = parcels_.wrap(content, std::as_bytes(std::span(&message, 1)));
    parcel->label.from = id_;
    ++exchanges_;
    port_.send(to, std::move(parcel));
  }

  [[nodiscard]] WorkerId id() const { return id_; }
  [[nodiscard]] Launch& launch() const { return *launch_; }
  /// The wall-clock time of its last step.
  [[nodiscard]] Nanoseconds now() const { return now_; }
  [[nodiscard]] const LoadSamples& load() const { return load_; }
  void forget_load() { load_.restart(stats_.times.busy, stats_.counters.processed_events); }
  [[nodiscard]] const Stamp& gvt() const { return gvt_; }
  /// The GVT that it will adopt when it concludes its step.
  [[nodiscard]] const Stamp& estimate() const { return protocol_->gvt(); }
  /// The time of the earliest message that waits in its outbox.
  [[nodiscard]] Time earliest_held() const { return outbox_.earliest(); }
  [[nodiscard]] bool has_slow_events() const { return has_slow_events_; }
  [[nodiscard]] Overheads& overheads() { return overheads_; }
  [[nodiscard]] Partition& partition() const { return *partition_; }
  [[nodiscard]] Port& port() const { return port_; }
  [[nodiscard]] const MemoryMeter& memory() const { return memory_; }
  /// Its share of the free memory, for running ahead. It is small, because rings grow by doubling and estimates
  /// are rough.
  [[nodiscard]] std::size_t memory_budget() const { return memory_.headroom() / 8 / launch_->workers(); }
  [[nodiscard]] PartitionStats& stats() { return stats_; }
  [[nodiscard]] const WorkerTimes& times() const { return stats_.times; }
  [[nodiscard]] GvtTally& tally() { return tally_; }
  [[nodiscard]] const Gauges& gauges() const { return gauges_; }
  [[nodiscard]] const LagSamples& lag() const { return lag_; }
  [[nodiscard]] TimeSpent time_spent() const { return profiler_.total(stats_.counters); }
  /// Empty unless it is profiled.
  [[nodiscard]] const RollbackTally& rollbacks() const { return rollbacks_; }

 private:
  std::uint32_t execute();
  std::uint32_t execute_sample(const Stamp& bound, std::uint32_t most);
  bool adopt_gvt();
  void purge_if_due();
  void report();
  void end_timed_step(bool worked);
  void sample_lag();
  void lap(double TimeSpent::* account) {
    if (is_timed_) profiler_.lap(account);
  }

  WorkerId id_;
  bool profile_;
  bool is_timed_ = false;  // For the profile, or for a timeline.
  Port& port_;
  MemoryMeter& memory_;
  ParcelPool parcels_;
  Outbox outbox_;
  PartitionStats stats_;
  std::unique_ptr<Partition> partition_;
  BatchSizer batch_sizer_;
  std::size_t memory_tolerance_;

  Launch* launch_ = nullptr;
  std::unique_ptr<Protocol> protocol_;
  Stamp gvt_;
  Stamp permitted_;            // The bound of the last permit.
  bool has_advanced_ = false;  // Whether it has made irreversible progress in this launch.
  Time clock_ = 0;             // The last clock that it published.
  Nanoseconds last_busy_ = 0;
  Nanoseconds now_ = 0;          // When the last batch ended.
  bool has_fresh_time_ = false;  // It has done nothing since then but the rest of that step.
  std::uint32_t exchanges_ = 0;  // Parcels sent and received since then.
  // In this step:
  bool has_received_ = false;
  std::uint32_t taken_ = 0;

  std::uint32_t last_batch_ = 0;  // The size of the last batch that was not empty.
  bool has_slow_events_ = true;
  std::uint32_t purges_ = 0;  // The number of announced purges that it has seen.
  bool samples_load_ = false;
  LoadSamples load_;

  Overheads overheads_;
  GvtTally tally_;
  StepProfiler profiler_;
  LagSamples lag_;
  RollbackTally rollbacks_;
  Gauges gauges_;
};

}  // namespace weft::detail
