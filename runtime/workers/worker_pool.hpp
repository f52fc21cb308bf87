// The workers of one simulation, as the calling thread handles them between launches.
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
  /// `config` outlives it. Without `make_platform`, it runs on the platform that `config` names.
  WorkerPool(const Config& config, const ModelShape& shape, PartitionFactory make_partition,
             StartingPoint& start, const PlatformFactory& make_platform);
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool& operator=(const WorkerPool&) = delete;
  ~WorkerPool();

  /// Sees to it that the present mode has its threads, in this process and with this caller's stack. Throws
  /// `std::system_error`, with nothing changed, if the system refuses one.
  void spawn_threads() {
    if (all_.empty() || !mode_.caller_works || !is_sequential(mode_)) spawn_threads(mode_);
  }
  /// Makes those workers of the present mode that do not exist yet.
  void make_workers();

  /// From now on, the LPs from `first` on have yet to be initialised.
  void begin_init(LpId first) { next_to_init_.assign(mode_.workers, first); }
  /// Has the workers call `init` for those. Now and then each asks `goes_on`, with the first LP that it may
  /// have left. That may also throw.
  void initialise(KeepRecords records, const std::function<bool(Worker&, LpId)>& goes_on);
  /// In this process: the first LP that may be left, if any.
  [[nodiscard]] std::optional<LpId> next_to_init() const;

  /// Lets the workers run from the true GVT `start` towards `limit`, until the stop flag is set.
  void launch(const Stamp& start, const Stamp& limit, Purpose purpose, PeriodicTasks& tasks);

  /// While speculating workers run: see `Launch::request_meeting`.
  void request_meeting() { launch_.request_meeting(); }

  // These three are collectives across ranks. Nothing else here waits for another rank.

  /// Finds the true GVT, or `limit` if that is earlier, and makes it final: all before it is committed, all
  /// speculation beyond it undone, and nothing is in transit.
  Stamp commit_to_gvt(const Stamp& limit);
  /// Adds the workers and the stop flag to `own`, which has that GVT, and combines it with the other ranks'.
  Status reduce(Status own);
  /// Between two rounds of `init`: brings the records before `bound` to the process that delivers them.
  void gather_records(const Stamp& bound);

  /// When the workers are quiescent. Returns how many LPs moved. If the system refuses some of the threads, the
  /// mode gets the workers that have one. If those are no more than before, nothing changes.
  std::uint64_t change(const ExecutionMode& mode, std::optional<Owners> owners);
  /// Whether an interrupt has kept some events from following their LPs. No pending set can then be used.
  [[nodiscard]] bool is_moving() const { return queues_to_regroup_ > 0; }
  /// Goes on with that move, until it is complete or an interrupt's grace has run out.
  void move_events();
  /// When they are quiescent: forgets which of the events at the latest time came last, so that none counts as
  /// ahead of an event that is injected at that time.
  void blur_frontier();
  /// Between launches: drops what is valid only in the floating-point mode in which it was made.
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
  /// Whether any mode may, in this mode and with this model.
  [[nodiscard]] bool may_speculate() const { return may_speculate_; }
  /// Whether several workers keep no history in a run that promises to end with all LPs at one point.
  [[nodiscard]] bool needs_replay_snapshot() const { return may_speculate() && mode_.is_conservative(); }
  /// Between its workers, as the LPs are placed now.
  [[nodiscard]] Time lookahead() const { return lookahead_; }
  /// Those of the present mode.
  [[nodiscard]] std::span<const std::unique_ptr<Worker>> workers() const {
    return std::span(all_).first(std::min<std::size_t>(mode_.workers, all_.size()));
  }
  /// Those that any mode has had. They keep their counters.
  [[nodiscard]] std::span<const std::unique_ptr<Worker>> all_workers() const { return all_; }
  [[nodiscard]] std::vector<Partition*> partitions() const;
  [[nodiscard]] std::vector<EventQueue*> event_queues() const;
  [[nodiscard]] const Owners& owners() const { return owners_; }
  /// Whether it is in this process.
  [[nodiscard]] bool holds(LpId lp) const { return owners_.of(lp) < mode_.workers; }
  [[nodiscard]] Worker& owner_of(LpId lp) const { return *all_[owners_.of(lp)]; }
  /// Its workers, and any peers, that hand records over.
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
  std::optional<Channels> channels_;  // For those modes, in shared memory.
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
