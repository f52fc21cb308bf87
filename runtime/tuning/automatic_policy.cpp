// The tuning policy of every simulation that leaves some choice to Weft. It connects the tuner to the workers'
// gauges and samples, and to the partitioner.
#include <algorithm>
#include <utility>

#include "../../affinity/cores.hpp"
#include "../../sched/algorithms.hpp"
#include "../../sched/sync/channels.hpp"
#include "../placement/partitioner.hpp"
#include "gauge_reader.hpp"
#include "sampler.hpp"
#include "tuner.hpp"
#include "tuning_log.hpp"

namespace weft::detail {
namespace {

constexpr double time_per_sample = 25;  // What a virtual machine is charged for judging one placement.
// The first events of an LP with containers are up to four times as slow as later ones, because they touch new
// memory.
constexpr double events_to_warm_an_lp = 8;
constexpr double bytes_warmed_by_an_event = 256;

bool is_placed_alike(TuningOption one, const TuningOption& other) {
  one.mode.speculates = other.mode.speculates;
  return one == other;
}

class AutomaticPolicy final : public TuningPolicy {
 public:
  AutomaticPolicy(const Config& config, const ModelShape& shape, const SearchSpace& search_space,
                  const ExecutionMode& first, Cause first_cause, Partitioner partitioner)
      : config_(config),
        shape_(shape),
        partitioner_(std::move(partitioner)),
        tuner_(search_space, config.virtual_machine ? config.virtual_machine->costs : real_costs, config.lps,
               first) {
    if (search_space.chooses_workers) tuning_log_.add(0, first, 0, {first_cause});
  }

  bool wants_to_share_init(LpId done, Nanoseconds elapsed) override {
    constexpr Nanoseconds enough_to_tell = 300'000;  // Long enough to measure the speed of `init`.
    constexpr double worth_sharing = 4e6;            // A few times what starting threads costs.
    constexpr double least_share = 1e6;              // For each worker.
    if (search_space_.most_workers == 1 || config_.virtual_machine ||
        elapsed < init_mark_.elapsed + enough_to_tell)
      return false;
    // Uses the faster of the last two intervals, because one of them may have been slowed by page faults.
    const double pace =
        static_cast<double>(elapsed - init_mark_.elapsed) / std::max(1U, done - init_mark_.done);
    const double left = std::min(pace, init_mark_.pace) * (config_.lps - done);
    init_mark_ = {done, elapsed, pace};
    if (left < worth_sharing) return false;
    WorkerId workers = search_space_.most_workers;
    while (workers > 2 && workers * least_share > left) workers = (workers + 1) / 2;
    init_time_ = left;
    for_init_ = {workers, search_space_.may_speculate, search_space_.caller_may_work};
    return true;
  }

  Nanoseconds watch(const Situation& situation) override {
    if (search_space_.most_workers == 1) return situation.now + PeriodicTasks::longest_interval;
    if (!std::exchange(is_reading_, true)) resume(situation);
    const auto length = static_cast<Nanoseconds>(tuner_.monitor().reading_length());
    if (wants_to_plan_) return situation.now + length;
    if (situation.now < gauges_.began() + length) return gauges_.began() + length;
    if (const std::optional<Reading> reading = gauges_.take(situation)) consult_tuner(*reading, situation);
    return situation.now + length;
  }

  [[nodiscard]] bool wants_to_reconfigure() const override { return wants_to_plan_ || init_time_ > 0; }

  std::optional<Reconfiguration> reconfigure(const Situation& situation, Time time) override {
    if (!wants_to_plan_) paused_ = situation.now;
    time_ = time;
    if (for_init_) {
      expected_ = {*for_init_};
      return Reconfiguration{*for_init_, partitioner_.configured().on(for_init_->workers)};
    }
    if (init_time_ > 0) return after_shared_init(situation);
    std::optional<Reconfiguration> change = wants_to_plan_ ? plan(situation) : std::nullopt;
    ExecutionMode mode = change ? change->mode : situation.mode;
    if (search_space_.may_speculate && mode.is_conservative() && !situation.may_drop_history) {
      mode.speculates = true;
      expected_ = {mode, expected_.value_or(tuner_.option()).layout};
      imposed_ = Cause::history_needed;
      return Reconfiguration{mode, change ? std::move(change->owners) : std::nullopt};
    }
    return change;
  }

  void follow_up(const Situation& situation, std::uint64_t moved_lps) override {
    moved_lps_ += moved_lps;
    wants_to_plan_ = is_reading_ = false;
    for_init_.reset();
    std::optional<TuningOption> expected = std::exchange(expected_, std::nullopt);
    std::optional<Cause> imposed = std::exchange(imposed_, std::nullopt);
    if (expected && expected->mode != situation.mode) {
      tuner_.limit_workers(situation.mode.workers);
      expected->mode = situation.mode;
      if (situation.mode == tuner_.option().mode) expected.reset();
      if (situation.mode.is_alone()) init_time_ = 0;
      imposed = Cause::no_threads;
    }
    if (imposed || !tuner_.monitor().is_on_trial() || situation.mode.is_alone()) chosen_at_ = time_;
    if (expected) tuner_.change_to(*expected);
    std::optional<Reason> reason = tuner_.take_reason();
    if (imposed) reason = {*imposed};
    if (reason && (init_time_ == 0 || imposed)) log(*reason, situation.mode);
  }

  [[nodiscard]] std::vector<Tuning> choices() const override { return tuning_log_.entries(); }

 private:
  // After a parallel `init`, goes back to one worker. That measures the model best, and avoids state copies
  // that might never pay off. The exception is if there are too many events to move to one worker and back.
  std::optional<Reconfiguration> after_shared_init(const Situation& situation) {
    constexpr double share_of_init = 0.1;
    Workload workload;
    for (const auto& worker : situation.workers)
      workload.pending += static_cast<double>(worker->partition().events().size());
    if (2 * CostModel(real_costs, workload).moving(1) > share_of_init * std::exchange(init_time_, 0)) {
      imposed_ = Cause::long_init;
      return std::nullopt;
    }
    expected_.emplace();
    return Reconfiguration{{}, partitioner_.configured().on(1)};
  }

  // The cost of a pause is all the time from requesting it until the workers are running again.
  void resume(const Situation& situation) {
    gauges_.restart(situation);
    if (const std::size_t samples = std::exchange(samples_for_ordering_, 0))
      sampler_.start_dense(situation, gauges_.events(), samples);
    if (paused_)
      tuner_.note_pause(static_cast<double>(situation.now - *paused_), std::exchange(for_ordering_, 0));
    paused_.reset();
  }

  void consult_tuner(const Reading& reading, const Situation& situation) {
    // Dense sampling slows a single worker, which would make every other mode look better than it is.
    const bool is_distorted = sampler_.is_dense() && situation.mode.is_alone() && tuner_.can_plan();
    const Tuner::Request request =
        is_distorted ? Tuner::Request::none : tuner_.observe(reading, estimate(situation));
    if (const std::optional<Reason> reason = tuner_.take_reason()) log(*reason, situation.mode);
    if (tuner_.take_new_phase()) partitioner_.mark_order_stale();
    if (request == Tuner::Request::plan_soon && !sampler_.is_started())
      sampler_.start_usual(situation, gauges_.events(), partitioner_.usual_samples(), reading.cost());
    is_rebalancing_ = request == Tuner::Request::rebalance;
    wants_to_plan_ = request == Tuner::Request::plan_now || is_rebalancing_ ||
                     (sampler_.is_complete(gauges_.events()) && tuner_.can_plan());
    if (wants_to_plan_) paused_ = situation.now;
  }

  // A plan that cannot wait for enough new samples uses the previous ones.
  void collect_samples(const Situation& situation) {
    std::optional<Partitioner::Observation> observation = sampler_.collect(situation, gauges_.events());
    if (!observation) return partitioner_.cancel_ordering();
    observation->events_per_time = tuner_.monitor().workload().events_per_time;
    observation->crossing_cost = [model = tuner_.monitor().model()](Time delay, double share) {
      return model.crossing_cost(delay, share);
    };
    if (!config_.virtual_machine)
      observation->copy_time = [&](LpId lp) { return situation.workers.front()->partition().copy_time_of(lp); };
    const auto nominal = static_cast<double>(partitioner_.planned_ordering_time());
    const Nanoseconds start = wall_clock();
    partitioner_.observe(std::move(*observation));
    situation.platform.spend(nominal);
    if (nominal > 0)
      for_ordering_ = config_.virtual_machine ? nominal : static_cast<double>(wall_clock() - start);
    const auto memory = static_cast<std::ptrdiff_t>(partitioner_.memory());
    situation.memory.add(memory - std::exchange(metered_, memory));
  }

  std::optional<Reconfiguration> plan(const Situation& situation) {
    if (!is_rebalancing_) collect_samples(situation);
    const double active_lps = std::min<double>(config_.lps, gauges_.pending()) / search_space_.most_workers;
    small_states_ = situation.workers.front()->partition().small_states(static_cast<std::size_t>(active_lps));
    std::vector<WorkerLoad> loads;
    for (const double time : tuner_.monitor().loads())
      loads.push_back({time, situation.workers[loads.size()]->load().all()});
    const Partitioner::Present present{situation.owners, loads};
    const auto other_load = [&](const ExecutionMode& mode) {
      return mode.caller_works ? tuner_.monitor().workload().delivering / tuner_.monitor().workload().event : 0;
    };
    std::vector<std::pair<TuningOption, Partitioner::Proposal>> proposals;
    const auto quality = [&](const TuningOption& option) -> std::optional<PlacementQuality> {
      for (const auto& [other, proposal] : proposals) {
        if (is_placed_alike(other, option)) return proposal.quality;
      }
      auto proposal =
          partitioner_.propose(option.mode.workers, option.layout, other_load(option.mode), present);
      situation.platform.spend(time_per_sample * static_cast<double>(partitioner_.usual_samples()));
      if (!proposal) return std::nullopt;
      return proposals.emplace_back(option, std::move(*proposal)).second.quality;
    };
    const Tuner::Plan plan =
        tuner_.plan(partitioner_.judge(other_load(situation.mode), present), quality, estimate(situation));

    if (is_rebalancing_ && plan.option != tuner_.option()) partitioner_.cancel_ordering();  // The load moves.
    if (!is_rebalancing_) {
      const auto time = static_cast<Nanoseconds>(plan.time_for_ordering);
      samples_for_ordering_ = partitioner_.plan_ordering(time, situation.memory.headroom() / 4).value_or(0);
    }
    const bool waits =
        samples_for_ordering_ > 0 && static_cast<double>(samples_for_ordering_) < plan.events_to_wait;
    if (waits || (!plan.moves_lps && plan.option == tuner_.option())) return std::nullopt;
    expected_ = plan.option;
    Reconfiguration change{plan.option.mode};
    for (auto& [option, proposal] : proposals) {
      if (!plan.moves_lps || !is_placed_alike(option, plan.option)) continue;
      situation.platform.spend(tuner_.monitor().model().moving(proposal.quality.moved));
      change.owners = std::move(proposal.owners);
    }
    return change;
  }

  [[nodiscard]] RunEstimate estimate(const Situation& situation) const {
    const bool has_costly_states = shape_.saves_periodically && !config_.virtual_machine;
    const double periodic = has_costly_states ? 1 - small_states_.share : 0;
    const double heap = periodic * static_cast<double>(situation.memory.model_heap().bytes);
    const double cold_events = std::max(events_to_warm_an_lp * std::min<double>(config_.lps, gauges_.pending()),
                                        heap / bytes_warmed_by_an_event);
    const bool may_do_without_history = situation.may_drop_history || !search_space_.may_speculate;
    return {.pending = gauges_.pending(),
            .events_left = gauges_.events_left(situation),
            .run_length = static_cast<double>(situation.now - situation.run_began),
            .state_bytes = heap + periodic * static_cast<double>(config_.lps * shape_.lp_bytes),
            .heap_bytes = heap,
            .small_copy = has_costly_states ? small_states_.copy_time : 0,
            .cold_events = has_costly_states ? cold_events : 0,
            .lookahead = may_do_without_history ? longest_lookahead_ : 0,
            .snapshot_cost = static_cast<double>(situation.snapshot_cost),
            .contended_workers = search_space_.chooses_workers ? gauges_.contended_workers(situation) : 0};
  }

  void log(const Reason& reason, const ExecutionMode& mode) {
    tuning_log_.add(chosen_at_, mode, std::exchange(moved_lps_, 0), reason);
  }

  const Config& config_;
  ModelShape shape_;
  Time longest_lookahead_ = stop_delay_for(config_.lookahead, config_.links);
  Partitioner partitioner_;
  std::ptrdiff_t metered_ = 0;
  Tuner tuner_;
  const SearchSpace& search_space_ = tuner_.search_space();
  GaugeReader gauges_;
  bool is_reading_ = false;
  SmallStates small_states_;  // As of the last plan.

  struct {
    LpId done = 0;
    Nanoseconds elapsed = 0;
    double pace = 0;
  } init_mark_;
  std::optional<ExecutionMode> for_init_;
  // The estimated time of the `init` calls that several workers share. 0 once the first run is under way.
  double init_time_ = 0;

  Sampler sampler_;
  std::size_t samples_for_ordering_ = 0;  // To be requested when the workers resume.

  // The current pause.
  bool wants_to_plan_ = false;
  bool is_rebalancing_ = false;
  std::optional<Nanoseconds> paused_;
  double for_ordering_ = 0;
  Time time_ = 0;
  std::optional<TuningOption> expected_;
  std::optional<Cause> imposed_;  // The reason for that change, if the tuner did not plan it.

  TuningLog tuning_log_;
  Time chosen_at_ = 0;           // When the current option, or its trial, began.
  std::uint64_t moved_lps_ = 0;  // Since the last entry in the log.
};

}  // namespace

StartingPoint plan_start(const Config& config, bool chooses_workers, const ModelShape& shape) {
  const bool may_speculate = uses_time_warp(config.sync) && shape.may_speculate;
  const bool has_lookahead = stop_delay_for(config.lookahead, config.links) > 0;
  // Any event might stop the run or send to any other LP, so only the very next one is known to happen.
  const bool is_one_at_a_time = uses_time_warp(config.sync) && !may_speculate && !has_lookahead;
  const bool starts_alone = chooses_workers || config.sync == Sync::sequential || is_one_at_a_time;
  // `observe` runs on the calling thread. If that were not a worker, each call would have to wake it.
  const bool caller_may_work = (config.pin == Pin::automatic || config.pin == Pin::none) &&
                               (chooses_workers || (shape.observes && !config.virtual_machine &&
                                                    config.threads > 1 && config.threads <= usable_cores()));
  const ExecutionMode first =
      starts_alone ? ExecutionMode{} : ExecutionMode{config.threads, may_speculate, caller_may_work};
  Partitioner partitioner(config);
  StartingPoint start{first, partitioner.configured().on(first.workers)};
  // A long period leaves a long history, which has to be committed before each call of `observe`.
  const bool observes_with_default_gvt =
      shape.observes && !config.virtual_machine && config.gvt == Config{}.gvt;
  start.chooses_gvt_period =
      (chooses_workers || observes_with_default_gvt) && config.gvt_period_ms == Config{}.gvt_period_ms;
  if ((config.virtual_machine && config.virtual_machine->cores == 0) ||
      (config.threads == 1 && !chooses_workers))
    return start;

  const SearchSpace search_space{.most_workers = is_one_at_a_time ? 1 : config.threads,
                                 .chooses_workers = starts_alone,
                                 .chooses_history = may_speculate && allows_hybrid(config),
                                 .caller_may_work = caller_may_work,
                                 .moves_lps = partitioner.configured().is_automatic(),
                                 .may_speculate = may_speculate};
  if (!starts_alone && !search_space.moves_lps && !(search_space.chooses_history && has_lookahead))
    return start;
  const Cause cause = is_one_at_a_time      ? Cause::no_lookahead
                      : config.lps == 1     ? Cause::one_lp
                      : config.threads == 1 ? Cause::one_core
                                            : Cause::short_runs;
  start.policy =
      std::make_unique<AutomaticPolicy>(config, shape, search_space, first, cause, std::move(partitioner));
  start.samples_load = search_space.moves_lps;
  return start;
}

}  // namespace weft::detail
