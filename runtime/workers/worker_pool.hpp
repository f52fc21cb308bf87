// The workers of one simulation, and what the calling thread does with them between launches.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <weft/api/config.hpp>
#include <weft/api/throttle.hpp>
#include "../../sched/sync/channels.hpp"
#include "../tuning/policy.hpp"

namespace weft::detail {

/// Makes a platform for a pool with that meter and stop flag.
using PlatformFactory = std::function<std::unique_ptr<Platform>(MemoryMeter&, StopFlag&)>;

class WorkerPool {
 public:
  /// `config` must outlive the pool. If `make_platform` is empty, the pool runs on the platform that `config`
  /// selects.
  WorkerPool(const Config& config, const ModelShape& shape, PartitionFactory make_partition,
             StartingPoint& start, const PlatformFactory& make_platform);
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool& operator=(const WorkerPool&) = delete;
  ~WorkerPool();

  /// Makes sure that the current mode has its threads, even after a `fork` or for a caller with a larger stack.
  /// Throws `std::system_error`, with nothing changed, if the system refuses a thread.
  void spawn_threads() {
    if (all_.empty() || !mode_.caller_works || !is_sequential(mode_)) spawn_threads(mode_);
  }
  /// Makes those workers of the present mode that do not exist yet.
  void make_workers();

  /// Marks the LPs from `first` on as not yet initialised.
  void begin_init(LpId first) { next_to_init_.assign(mode_.workers, first); }
  /// Has the workers call `init` for those LPs. Each worker periodically asks `should_continue` whether to
  /// continue, and passes the first LP that it may not have initialised. `should_continue` may throw.
  void initialise(KeepRecords records, const std::function<bool(Worker&, LpId)>& should_continue);
  /// The first LP of this process that may still need `init`, if any.
  [[nodiscard]] std::optional<LpId> next_to_init() const;

  /// Lets the workers run from the true GVT `start` towards `limit`, until the stop flag is set.
  void launch(const Stamp& start, const Stamp& limit, Purpose purpose, PeriodicTasks& tasks);

  /// Called while speculating workers run. See `Launch::request_meeting`.
  void request_meeting() { launch_.request_meeting(); }

  // These three are collectives across ranks. Nothing else here waits for another rank.

  /// Finds the true GVT, or `limit` if that is earlier, and makes it final. Everything before it is then
  /// committed, all speculation beyond it is undone, and nothing is in transit.
  Stamp commit_to_gvt(const Stamp& limit);
  /// Adds the state of the workers and of the stop flag to `own`, whose `gvt` must be set. Then combines it
  /// with the other ranks' statuses.
  Status reduce(Status own);
  /// Sends the records before `bound` to the process that delivers them. Called between two rounds of `init`.
  void gather_records(const Stamp& bound);

  /// Changes the mode and the placement, and returns how many LPs moved. The workers must be quiescent. If the
  /// system refuses some threads, the mode gets only the workers that have one. If those are no more than
  /// before, nothing changes.
  std::uint64_t change(const ExecutionMode& mode, std::optional<Owners> owners);
  /// Whether an interrupt has left some events not yet moved to their LPs' new workers. No pending set can be
  /// used until they are.
  [[nodiscard]] bool is_moving() const { return queues_to_regroup_ > 0; }
  /// Continues that move, until it is complete or the grace period of an interrupt has expired.
  void move_events();
  /// Forgets which of the events at the latest time came last, so that no worker counts as ahead of an event
  /// that is injected at that time. The workers must be quiescent.
  void truncate_frontier_to_time();
  /// Drops everything that is valid only in the previous floating-point mode. Called between launches.
  void adapt_to_floating_point_mode();

  /// Calls `job` for each worker, on its own thread.
  void for_each_worker(const std::function<void(Worker&)>& job);
  /// Calls `job` on as many of `Config::threads` threads as the system allows, even if the mode has fewer
  /// workers.
  void on_all_threads(const std::function<void()>& job);

  /// Between launches. From now on the workers record their steps in `timeline`, unless it is null.
  void set_timeline(Timeline* timeline) { launch_.set_timeline(timeline); }

  [[nodiscard]] const Config& config() const { return config_; }
  [[nodiscard]] MemoryMeter& memory() { return memory_; }
  [[nodiscard]] StopFlag& stop_flag() { return stop_flag_; }
  [[nodiscard]] const ExecutionMode& mode() const { return mode_; }
  /// Whether the calling thread is the only worker, with no protocol, and nothing measures its steps.
  [[nodiscard]] bool is_plain_sequential() const {
    return mode_.caller_works && is_sequential(mode_) && peers_ == nullptr && !config_.virtual_machine &&
           !config_.profile && launch_.timeline() == nullptr && all_.front()->stats().event_probe == nullptr;
  }
  /// Whether any mode may, in this mode and with this model.
  [[nodiscard]] bool may_speculate() const { return may_speculate_; }
  /// Whether several workers keep no history in a run that promises to end with all LPs at one point.
  [[nodiscard]] bool needs_replay_snapshot() const { return may_speculate() && mode_.is_conservative(); }
  /// The least lookahead between its workers, under the current placement.
  [[nodiscard]] Time lookahead() const { return lookahead_; }
  /// The workers of the current mode.
  [[nodiscard]] std::span<const std::unique_ptr<Worker>> workers() const {
    return std::span(all_).first(std::min<std::size_t>(mode_.workers, all_.size()));
  }
  /// All workers that any mode has had. Unused ones keep their counters.
  [[nodiscard]] std::span<const std::unique_ptr<Worker>> all_workers() const { return all_; }
  [[nodiscard]] std::vector<Partition*> partitions() const;
  [[nodiscard]] std::vector<EventQueue*> event_queues() const;
  [[nodiscard]] const Owners& owners() const { return owners_; }
  /// Whether `lp` is in this process.
  [[nodiscard]] bool holds(LpId lp) const { return owners_.of(lp) < mode_.workers; }
  [[nodiscard]] Worker& owner_of(LpId lp) const { return *all_[owners_.of(lp)]; }
  /// The number of sources of records: its workers, and any other ranks that send it records.
  [[nodiscard]] WorkerId record_lanes() const {
    return mode_.workers + (peers_ != nullptr ? peers_->record_senders() : 0);
  }
  [[nodiscard]] Platform& platform() const { return *platform_; }
  [[nodiscard]] const GvtTally& helper_tally() const { return helper_tally_; }
  /// The most events that a worker held uncommitted when the workers last stopped.
  [[nodiscard]] std::uint64_t last_depth() const { return last_depth_; }

 private:
  void spawn_threads(const ExecutionMode& mode);
  WorkerId try_to_spawn_threads(const ExecutionMode& mode);
  [[nodiscard]] bool is_sequential(const ExecutionMode& mode) const {
    return mode.workers == 1 && !mode.speculates && !is_conservative_by_choice();
  }
  [[nodiscard]] bool is_conservative_by_choice() const {
    return config_.sync == Sync::null_message || config_.sync == Sync::window;
  }
  [[nodiscard]] bool needs_helper(const ExecutionMode& mode);
  void note_owners();
  void renew_throttles();
  [[nodiscard]] std::unique_ptr<Synchronisation> make_synchronisation(const Stamp& start) const;
  Stamp find_gvt(const Stamp& limit);
  bool clear_stale_twins(const Stamp& gvt);
  void exchange_parcels();

  StopFlag stop_flag_;
  MemoryMeter memory_;
  const Config& config_;
  bool may_speculate_;
  bool samples_load_;
  bool chooses_gvt_period_;
  PartitionFactory make_partition_;
  ExecutionMode mode_;
  Owners owners_;
  Footprint owners_memory_;
  Time lookahead_ = 0;
  std::optional<Channels> channels_;  // Only for the conservative sync modes, in shared memory.
  std::unique_ptr<Platform> platform_;
  Peers* peers_;
  std::vector<std::unique_ptr<Worker>> all_;
  std::vector<std::unique_ptr<ThrottlePolicy>> throttles_;
  std::unique_ptr<Synchronisation> sequential_;  // It has no state, and is kept because runs may be very short.
  Launch launch_;
  std::vector<LpId> next_to_init_;  // For each worker.
  std::size_t queues_to_regroup_ = 0;
  bool may_have_sent_ = false;  // Since the last `commit_to_gvt`.
  std::optional<bool> gvt_has_helper_;
  GvtTally helper_tally_;
  std::uint64_t last_depth_ = 0;
};

}  // namespace weft::detail
