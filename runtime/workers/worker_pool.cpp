#include "worker_pool.hpp"

#include <algorithm>
#include <system_error>

#include <weft/api/errors.hpp>
#include "../../sched/algorithms.hpp"
#include "../../sched/platform/thread_platform.hpp"
#include "../../sched/platform/virtual_platform.hpp"
#include "../../sched/sync/message_window.hpp"
#include "../../sched/sync/null_message.hpp"
#include "../../sched/sync/sequential.hpp"
#include "../../sched/sync/time_warp.hpp"
#include "../../sched/sync/window.hpp"
#include "../../sched/sync/within_lookahead.hpp"
#include "../../sched/throttles/throttles.hpp"
#include "../../sched/timeline.hpp"

namespace weft::detail {
namespace {

// About how many LPs fit in a core's own cache of 1 MB, with their containers and events.
constexpr LpId cached_lps = 2048;

std::unique_ptr<Platform> platform_for(const Config& config) {
  if (config.virtual_machine) {
    const VirtualMachine& machine = *config.virtual_machine;
    const bool has_lb_ebt =
        uses_time_warp(config.sync) && (config.gvt == Gvt::lb_ebt || config.gvt == Gvt::lb_ebt_published);
    const bool is_cluster =
        machine.erratic && machine.schedule_seed % 3 == 2 &&
        (config.sync == Sync::window || (has_lb_ebt && stop_delay_for(config.lookahead, config.links) == 0));
    return make_virtual_platform({.machine = machine,
                                  .workers = config.threads,
                                  .keeps_order = !has_lb_ebt && !is_cluster,
                                  .is_cluster = is_cluster});
  }
  return make_thread_platform(config.threads, config.pin, inbox_in_effect(config));
}

GvtSettings gvt_settings(const Config& config, WorkerId workers, const Stamp& start, WorkerId root = 0) {
  constexpr double longest_period = 1e18;
  return {.algorithm = config.gvt,
          .workers = workers,
          .start = start,
          .period = static_cast<Nanoseconds>(std::min(config.gvt_period_ms * 1e6, longest_period)),
          .bulk = config.bulk,
          .fanout = config.fanout,
          .barrier = config.barrier,
          .root = root};
}

}  // namespace

WorkerPool::WorkerPool(const Config& config, const ModelShape& shape, PartitionFactory make_partition,
                       StartingPoint& start, const PlatformFactory& make_platform)
    : memory_(config.memory_limit),
      config_(config),
      may_speculate_(uses_time_warp(config.sync) && shape.may_speculate),
      samples_load_(start.samples_load),
      chooses_gvt_period_(start.chooses_gvt_period),
      make_partition_(std::move(make_partition)),
      mode_(start.mode),
      owners_(std::move(start.owners)),
      platform_(make_platform ? make_platform(memory_, stop_flag_) : platform_for(config)),
      peers_(platform_->peers()),
      sequential_(make_sequential()),
      launch_(stop_flag_, Grid(config_.resolution)) {
  begin_init(0);
  note_owners();
  for (WorkerId worker = 0; mode_.speculates && config_.make_throttle && worker < config_.threads; ++worker) {
    throttles_.push_back(config_.make_throttle());
    if (!throttles_.back()) throw ConfigError("make_throttle returned null");
  }
}

WorkerPool::~WorkerPool() {
  for (const auto& worker : all_) {
    if (!worker->stats().has_lost_track) worker->partition().destroy_events();
  }
}

void WorkerPool::note_owners() {
  memory_.update(owners_memory_, {.heap = owners_.memory()});
  lookahead_ = least_lookahead_between(owners_, config_.lookahead, config_.links);
  if (platform_->shares_memory() && is_conservative_by_choice())
    channels_.emplace(owners_, config_.lookahead, config_.links);
}

// Each worker is constructed on its own thread, so that this thread is the first to touch its memory.
void WorkerPool::make_workers() {
  if (all_.size() >= mode_.workers) return;
  std::vector<std::unique_ptr<Worker>> fresh(mode_.workers);
  platform_->make_workers([&](WorkerId id) {
    if (id < all_.size()) return;
    fresh[id] = std::make_unique<Worker>(
        Worker::Settings{id, peers_ != nullptr ? owners_.workers() : config_.threads, owners_,
                         platform_->port(id), memory_, stop_flag_, platform_->longest_batch(), config_.profile},
        make_partition_);
  });
  while (all_.size() < fresh.size()) {
    Partition& partition = all_.emplace_back(std::move(fresh[all_.size()]))->partition();
    partition.keep_history(mode_.speculates);
    // The virtual machine does not simulate misses on LPs, so there is nothing to hide.
    if (!config_.virtual_machine) partition.set_cached_lps(cached_lps);
  }
  renew_throttles();
}

// A throttle's window that suited one placement may cause a storm of rollbacks under the next.
void WorkerPool::renew_throttles() {
  if (config_.make_throttle) return;
  throttles_.clear();
  for (const auto& worker : all_) {
    throttles_.push_back(make_throttle(
        {config_.throttle, config_.throttle_window, worker->times(), peers_ != nullptr ? peers_->delay() : 0}));
  }
}

void WorkerPool::for_each_worker(const std::function<void(Worker&)>& job) {
  platform_->for_each_worker([&](WorkerId id) { job(*all_[id]); });
}

void WorkerPool::on_all_threads(const std::function<void()>& job) {
  const auto on_thread = [&](WorkerId /*id*/) { job(); };
  if (mode_.workers == config_.threads) return platform_->for_each_worker(on_thread);
  try {
    platform_->spawn_threads(config_.threads, mode_.caller_works, false);
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): the threads of the mode will do.
  }
  platform_->for_each_worker(on_thread);
  spawn_threads(mode_);
}

bool WorkerPool::needs_helper(const ExecutionMode& mode) {
  if (is_sequential(mode)) return false;
  if (!gvt_has_helper_) gvt_has_helper_ = has_gvt_helper(config_);
  return *gvt_has_helper_;
}

void WorkerPool::spawn_threads(const ExecutionMode& mode) {
  platform_->spawn_threads(mode.workers, mode.caller_works, needs_helper(mode));
}

void WorkerPool::initialise(KeepRecords records, const std::function<bool(Worker&, LpId)>& should_continue) {
  make_workers();
  if (is_moving()) move_events();
  if (is_moving()) return;
  may_have_sent_ = true;
  for_each_worker([&](Worker& worker) {
    LpId& left = next_to_init_[worker.id()];
    const auto exchange = [&](LpId next) {
      worker.flush();
      do {
        worker.receive();
      } while (worker.port().is_congested());
      worker.partition().commit({.sender = next});  // This passes on the records so far.
      worker.meter_memory(0);
      if (peers_ != nullptr) peers_->poll_interrupt();
      if (should_continue(worker, next)) return true;
      left = std::min(left, next);
      return false;
    };
    worker.partition().records().keep(records);
    if (const LpId first = std::exchange(left, config_.lps); first == 0 || exchange(first))
      worker.partition().initialise(first, std::cref(exchange));
    exchange(config_.lps);
  });
  if (next_to_init()) return;
  // Finding the earliest event builds the buckets of a pending set. Its own worker must be the first to touch
  // that memory.
  for_each_worker([](Worker& worker) { worker.minimum_with_inbox(); });
}

std::optional<LpId> WorkerPool::next_to_init() const {
  const LpId next = std::ranges::min(next_to_init_);
  return next < config_.lps ? std::optional(next) : std::nullopt;
}

void WorkerPool::gather_records(const Stamp& bound) {
  if (peers_ == nullptr) return;
  peers_->send_records(bound);
  peers_->exchange_parcels();
}

// Returns how many of the mode's workers have a thread. Any threads that did start are kept.
WorkerId WorkerPool::try_to_spawn_threads(const ExecutionMode& mode) try {
  spawn_threads(mode);
  return mode.workers;
} catch (const std::system_error&) {
  const WorkerId threads = platform_->threads();
  const WorkerId for_workers = threads - (threads > 0 && needs_helper(mode) ? 1 : 0);
  return std::min(mode.workers - 1, for_workers + (mode.caller_works ? 1 : 0));
}

std::uint64_t WorkerPool::change(const ExecutionMode& mode, std::optional<Owners> owners) {
  // Each worker frees its own copies of states, while it still has a thread.
  if (mode_.speculates && !mode.speculates && try_to_spawn_threads(mode_) == mode_.workers)
    for_each_worker([](Worker& worker) { worker.partition().keep_history(false); });
  if (const WorkerId obtained = try_to_spawn_threads(mode); obtained < mode.workers) {
    for (const auto& worker : all_) worker->partition().keep_history(mode_.speculates);
    if (obtained <= mode_.workers) return 0;
    ExecutionMode smaller = mode;
    smaller.workers = obtained;
    // Merging whole workers cuts no link that the placement had kept within one worker.
    return change(smaller, Owners(config_.lps, obtained,
                                  [&](LpId lp) { return owners->of(lp) * obtained / mode.workers; }));
  }
  mode_ = mode;
  make_workers();
  for (const auto& worker : all_) worker->partition().keep_history(mode.speculates);

  std::uint64_t moved = 0;
  if (owners) {
    const std::vector<Partition*> all = partitions();
    for (Partition* partition : all) partition->hand_over_lps(all, *owners);
    if (!owners->block_of(0))
      for_each_worker([&](Worker& worker) { worker.partition().prepare_to_gain_lps(*owners); });
    moved = owners_.change_to(std::move(*owners));
    if (Timeline* const timeline = launch_.timeline()) timeline->note_moved_lps(moved);
    note_owners();
    renew_throttles();
    queues_to_regroup_ = all_.size();
  }
  for (const auto& worker : all_) {
    if (worker->id() >= mode.workers) all_.front()->stats().halts.adopt(worker->stats().halts);
    if (owners) worker->forget_load();
  }
  move_events();
  return moved;
}

void WorkerPool::move_events() {
  const std::vector<EventQueue*> queues = event_queues();
  // Fresh memory is slow to get, so events are copied into it only if that puts them on their new worker's NUMA
  // node.
  ForEachWorker on_own_threads;
  if (is_moving() && platform_->has_numa_nodes())
    on_own_threads = [&](const auto& job) { platform_->for_each_worker(job); };
  const std::function<bool()> should_continue = [&] { return stop_flag_.has_time_left(); };
  while (is_moving() && should_continue() &&
         queues[queues.size() - queues_to_regroup_]->regroup(queues, on_own_threads, should_continue))
    --queues_to_regroup_;
  for (const auto& worker : all_) {
    worker->publish_gauges();
    // Workers whose memory has shrunk are metered first. Otherwise the moved events would be counted twice.
    if (worker->footprint().total() < worker->stats().metered.total()) worker->meter_memory(0);
  }
  for (const auto& worker : all_) worker->meter_memory(0);
}

// Saved states are dropped, because coasting forward would repeat old events in the new floating-point mode.
// Buckets are rebuilt, because a time on a bucket's edge could now round into the next bucket, away from the
// pending events that have the same time.
void WorkerPool::adapt_to_floating_point_mode() {
  for (const auto& worker : workers()) {
    Partition& partition = worker->partition();
    partition.events().reset_buckets();
    partition.keep_history(false);
    partition.keep_history(mode_.speculates);
  }
}

std::vector<Partition*> WorkerPool::partitions() const {
  std::vector<Partition*> all;
  all.reserve(all_.size());
  for (const auto& worker : all_) all.push_back(&worker->partition());
  return all;
}

std::vector<EventQueue*> WorkerPool::event_queues() const {
  std::vector<EventQueue*> all;
  all.reserve(all_.size());
  for (const auto& worker : all_) all.push_back(&worker->partition().events());
  return all;
}

void WorkerPool::truncate_frontier_to_time() {
  for (const auto& worker : all_) worker->stats().frontier = {.time = worker->stats().frontier.time};
}

std::unique_ptr<Synchronisation> WorkerPool::make_synchronisation(const Stamp& start) const {
  GvtSettings gvt = gvt_settings(config_, owners_.workers(), start, peers_ != nullptr ? peers_->root() : 0);
  // With a short period the history stays in the cache, and a GVT round among few workers costs almost nothing.
  constexpr Nanoseconds period_per_worker = 10'000;
  if (chooses_gvt_period_ && mode_.speculates)
    gvt.period = std::min(gvt.period, period_per_worker * owners_.workers());
  if (config_.sync == Sync::window)
    return channels_ ? make_windows(*channels_, config_.barrier) : make_message_windows(lookahead_, gvt);
  if (config_.sync == Sync::null_message) return make_null_messages(*channels_, config_.null_messages, gvt);
  if (mode_.speculates) return make_time_warp(gvt, throttles_);
  return make_within_lookahead(lookahead_, may_speculate(), gvt);
}

void WorkerPool::launch(const Stamp& start, const Stamp& limit, Purpose purpose, PeriodicTasks& tasks) {
  launch_.begin(mode_.workers + (peers_ != nullptr ? 1 : 0), start, limit, purpose);
  if (Timeline* const timeline = launch_.timeline())
    timeline->note_launch({wall_clock(), start.time, mode_.workers, mode_.speculates});
  const std::unique_ptr<Synchronisation> made = is_sequential(mode_) ? nullptr : make_synchronisation(start);
  Synchronisation* const synchronisation = made ? made.get() : sequential_.get();
  struct EndWorkers {
    std::span<const std::unique_ptr<Worker>> workers;
    ~EndWorkers() { std::ranges::for_each(workers, &Worker::end); }
  } const end_workers{workers()};
  may_have_sent_ = true;
  for (const auto& worker : workers()) {
    worker->partition().records().keep(purpose == Purpose::replay ? KeepRecords::none : KeepRecords::if_read);
    worker->begin(launch_, *synchronisation, samples_load_ && mode_.workers > 1);
  }
  platform_->run({workers(), launch_, synchronisation->helper(), helper_tally_, tasks});
}

Stamp WorkerPool::commit_to_gvt(const Stamp& limit) {
  Stamp gvt = find_gvt(limit);
  last_depth_ = 0;
  if (mode_.speculates) {
    while (clear_stale_twins(gvt)) gvt = find_gvt(limit);
    for (const auto& worker : workers()) {
      Speculation& speculation = *worker->partition().speculation();
      last_depth_ = std::max(last_depth_, speculation.uncommitted());
      speculation.roll_back_to(gvt);
    }
    exchange_parcels();
  }
  for (const auto& worker : workers()) {
    worker->partition().commit(gvt);
    if (mode_.speculates) worker->partition().rest();
    worker->meter_memory(0);
  }
  if (peers_ != nullptr) peers_->send_records(gvt);
  may_have_sent_ = false;
  return gvt;
}

Stamp WorkerPool::find_gvt(const Stamp& limit) {
  exchange_parcels();
  Stamp gvt = limit;
  for (const auto& worker : workers()) gvt = earlier(gvt, worker->local_minimum());
  return peers_ != nullptr ? peers_->reduce_gvt(gvt) : gvt;
}

// An event that was handled as safe cannot be rolled back. But before its sender was rolled back, it may have
// sent another event with the same stamp. That stale twin holds GVT there until it has met its anti-message.
// Across ranks no event is known to be safe, so no rank ever finds a twin.
bool WorkerPool::clear_stale_twins(const Stamp& gvt) {
  const auto holds_gvt = [&](const auto& worker) { return worker->partition().events().next() == gvt; };
  const auto has_relied = [&](const auto& worker) {
    return worker->partition().speculation()->has_relied_on(gvt);
  };
  if (std::ranges::none_of(workers(), has_relied) || std::ranges::none_of(workers(), holds_gvt)) return false;
  for (const auto& worker : workers()) {
    Partition& partition = worker->partition();
    partition.commit(gvt);
    partition.speculation()->trust(never, gvt, false);
    partition.execute(successor(gvt), 1);
  }
  return true;
}

void WorkerPool::exchange_parcels() {
  if (owners_.workers() == 1) return;
  for (const auto& worker : workers()) worker->flush();
  if (peers_ != nullptr && may_have_sent_) peers_->exchange_parcels();
  for (const auto& worker : workers()) worker->receive();
}

Status WorkerPool::reduce(Status own) {
  own.next_to_init = next_to_init();
  own.has_events = own.next_to_init || own.next_observation != never;
  for (const auto& worker : all_) own.frontier = later(own.frontier, worker->stats().frontier);
  for (const auto& worker : workers()) {
    const Halts& halts = worker->stats().halts;
    own.has_events = own.has_events || !halts.all().empty() || worker->partition().events().has_live_events();
    if (before(own.gvt, halts.bound())) continue;
    for (const Halt& halt : halts.all()) {
      if (!before(own.gvt, halt.bound) && (!own.halt || halt.outranks(*own.halt))) own.halt = halt;
    }
  }
  own.can_replay = needs_replay_snapshot();
  own.causes = stop_flag_.causes();
  own.expired = stop_flag_.expired();
  own.is_interrupted = stop_flag_.is_interrupted();
  return peers_ != nullptr ? peers_->reduce_status(std::move(own)) : own;
}

}  // namespace weft::detail
