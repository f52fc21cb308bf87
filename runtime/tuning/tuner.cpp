#include "tuner.hpp"

#include <algorithm>

namespace weft::detail {
namespace {

constexpr double least_pause = 0.1e6;  // Stopping and starting the workers.
// With many workers, a pause has more samples to analyse, and more placements to compare.
constexpr double pause_for_each_worker = 15e3;
// A pause that changes nothing multiplies the next wait by `backoff`. A slow pause may raise the estimated cost
// of a pause by at most the same factor. In the long run, pauses take one part in `most_wait_factor` of the
// time.
constexpr double backoff = 4;
constexpr double first_wait_factor = 2;
constexpr double most_wait_factor = 256;
// An imbalance is often temporary, as when a core was slow for a while. LPs that were moved for it then have to
// move back.
constexpr double there_and_back = 2;
// The share of the states that have to be copied again after such a move.
constexpr double usually_moved = 0.2;
// Each failed trial makes the next one harder to afford, since the predictions have been wrong before.
constexpr double weight_of_losses = 4;
// Ordering the LPs usually gains something, so its budget is larger than that of the trials.
constexpr double ordering_budget = 1.5 * trial_budget;

}  // namespace

Tuner::Tuner(const SearchSpace& search_space, const Costs& costs, LpId lps, const ExecutionMode& first)
    : search_space_(search_space),
      option_{first},
      monitor_(search_space_, costs, lps, first),
      planner_(search_space_, monitor_, option_),
      planning_{least_pause, first_wait_factor},
      rebalancing_{backoff * least_pause, 1} {}

Tuner::Request Tuner::observe(const Reading& reading, const RunEstimate& estimate) {
  const Monitor::Finding finding = monitor_.observe(reading, estimate, cost_of_rebalancing());
  planner_.note_run_length(estimate.run_length);
  if (finding == Monitor::Finding::uneven) return request_ = Request::rebalance;
  if (finding == Monitor::Finding::behind) return request_ = Request::plan_now;
  if (!can_plan()) return request_ = Request::none;
  if (const std::optional<double> ratio = monitor_.take_win()) {
    reason_ = {cause_of_trial_, *ratio};
    spent_ /= 2;  // The predictions have been right this time.
  }
  detect_new_phase();
  // If the workers have run since `init`, only a plan can tell how much of their time one worker would need.
  if (!has_planned_ && search_space_.chooses_workers && !option_.mode.is_alone())
    return request_ = Request::plan_soon;

  const double saved = 1 - least_gain - planner_.least_conceivable_cost(estimate) / monitor_.recent().cost();
  regret_ += reading.elapsed * std::max(0.0, saved);
  const bool has_few_events = monitor_.model().has_few_events();
  if (saved <= 0 && option_.mode.is_alone() && !has_found_obstacle_ &&
      (has_few_events || planner_.has_long_runs())) {
    reason_ = {has_few_events ? Cause::few_events : Cause::light_events};
    has_found_obstacle_ = true;
  }
  const double wait_factor = planner_.has_reopened_since(planned_) ? first_wait_factor : planning_.wait_factor;
  return request_ = regret_ > wait_factor * planning_.cost ? Request::plan_soon : Request::none;
}

double Tuner::cost_of_rebalancing() const {
  if (!planner_.may_move_lps()) return never;
  const double copies = option_.mode.speculates ? usually_moved * monitor_.time_to_copy_all() : 0;
  return there_and_back * rebalancing_.wait_factor *
         (std::max(rebalancing_.cost, monitor_.model().moving(0)) + copies);
}

void Tuner::detect_new_phase() {
  if (!monitor_.is_measured() || monitor_.is_on_trial() || !planner_.is_other_phase(phase_)) return;
  if (std::exchange(phase_, monitor_.workload()).event == 0) return;
  has_new_phase_ = true;
  // Each wave of a load that moves may look like a new phase, and finding it again takes tens of milliseconds.
  constexpr double least_time_interleaved = 1e9;
  if (monitor_.now() > interleaved_at_ + least_time_interleaved) moving_imbalance_ = 1;
  planning_.wait_factor = std::max(first_wait_factor, planning_.wait_factor / backoff);
}

Tuner::Plan Tuner::plan(const PlacementQuality& present, const Propose& propose, const RunEstimate& estimate) {
  std::optional<Plan> plan;
  if (request_ != Request::rebalance) {
    plan = choose(present, propose, estimate);
  } else if (has_load_moved()) {
    plan = interleave(present, propose, estimate);
  }
  if (!plan) plan = rebalance(present, propose);
  monitor_.note_plan(present);
  has_planned_ = true;
  return *plan;
}

// Whether a worker has had almost nothing to do since soon after LPs were moved for that very reason. No
// difference between cores explains that, so the load must move among the LPs faster than the cuts can follow.
bool Tuner::has_load_moved() {
  constexpr double almost_idle = 0.2;  // As a share of the highest load.
  const std::vector<double> loads = monitor_.loads();
  const bool has_idle_worker =
      !loads.empty() && std::ranges::min(loads) < almost_idle * std::ranges::max(loads);
  return std::exchange(had_idle_worker_, has_idle_worker) && has_idle_worker && monitor_.has_stayed_uneven() &&
         !is_interleaved(option_.layout);
}

// Returns nothing if no interleaved layout would be faster.
std::optional<Tuner::Plan> Tuner::interleave(const PlacementQuality& present, const Propose& propose,
                                             const RunEstimate& estimate) {
  moving_imbalance_ = present.imbalance;
  const Plan plan = choose(present, propose, estimate);
  if (!is_interleaved(plan.option.layout)) {
    moving_imbalance_ = 1;
    return std::nullopt;
  }
  request_ = Request::plan_soon;
  interleaved_at_ = monitor_.now();
  return plan;
}

Tuner::Plan Tuner::rebalance(const PlacementQuality& present, const Propose& propose) {
  const CostModel model = monitor_.model();
  const auto cost = [&](const PlacementQuality& quality) {
    return model.wall_time(option_.mode, model.predict(option_.mode, quality).overhead());
  };
  const std::optional<PlacementQuality> placement = propose(option_);
  // The imbalance has been measured, but the extra rollbacks that the new cuts cause are only predicted.
  PlacementQuality balanced = present;
  balanced.imbalance = placement.value_or(present).imbalance;
  const double gain = cost(present) - cost(balanced);
  const double loss = cost(placement.value_or(present)) - cost(balanced);
  const bool helps = gain - std::max(loss, loss / risked_share) > least_gain / 2 * cost(present);
  // An imbalance that the cuts themselves cause, such as one worker's rollbacks, is not cured by moving them.
  constexpr double hardly_less = 0.75;
  const double excess_before = std::exchange(last_imbalance_, present.imbalance) - 1;
  const bool last_has_failed =
      monitor_.has_stayed_uneven() && present.imbalance - 1 > hardly_less * excess_before;
  rebalancing_.wait_factor =
      std::clamp(rebalancing_.wait_factor * (helps && !last_has_failed ? 0.5 : backoff), 1.0, most_wait_factor);
  had_idle_worker_ = had_idle_worker_ && helps;
  return {option_, helps};
}

Tuner::Plan Tuner::choose(const PlacementQuality& present, const Propose& propose,
                          const RunEstimate& estimate) {
  planner_.learn(present, estimate, 2 * changing_);
  Candidate stay = planner_.judge(option_, present, false, estimate);
  if (monitor_.is_measured() || request_ == Request::plan_now) stay.cost = monitor_.recent().cost();
  // An imbalance may be temporary. It is left to `rebalance`, unless the mode would otherwise be abandoned. So
  // the measured imbalance is added to the prediction for the current layout. It is added for the other layouts
  // too, or one of them would win only because it starts out balanced. That stops once rebalancing has failed
  // twice.
  const auto without_rebalancing = [&](const TuningOption& option) {
    std::optional<PlacementQuality> quality = propose(option);
    if (quality && moving_imbalance_ > 1) {
      if (!is_interleaved(option.layout))
        quality->imbalance =
            std::max(quality->imbalance, std::min<double>(moving_imbalance_, option.mode.workers));
      return quality;
    }
    const bool is_alike =
        option == option_ || (option.mode == option_.mode && rebalancing_.wait_factor <= backoff);
    if (quality && is_alike && request_ != Request::plan_now)
      quality->imbalance *= std::max(1.0, present.imbalance / propose(option_).value_or(present).imbalance);
    return quality;
  };
  const std::vector<Candidate> candidates = planner_.candidates(present, without_rebalancing, estimate);
  const Candidate* best = &stay;
  double most_gain = 0;
  for (const Candidate& candidate : candidates) {
    if (const double gain = gain_from(candidate, stay, estimate); gain > most_gain) {
      most_gain = gain;
      best = &candidate;
    }
  }
  if (best->option.mode.is_alone() && best == &stay) explain_staying_alone(candidates);
  if (best->option.mode.is_alone() && best != &stay) {
    reason_ = stay.why_slow;
    has_found_obstacle_ = true;
  }
  regret_ = 0;
  planned_ = monitor_.now();
  planning_.wait_factor = std::min(most_wait_factor, planning_.wait_factor * (best == &stay ? backoff : 2));
  const bool may_wait = best->moves_lps && best->crosses_much && best->option.layout != LpLayout::by_traffic &&
                        request_ != Request::plan_now;
  // If the LPs move a second time, only half of them change workers.
  const double at_stake = best->switch_cost / 2 + monitor_.tolerance(estimate);
  return {best->option, best->moves_lps, time_for_ordering(candidates, stay, estimate),
          may_wait ? at_stake / std::max(1.0, stay.cost - best->cost) : 0};
}

// The time by which the run would end sooner, or 0 if the change is too uncertain.
double Tuner::gain_from(const Candidate& candidate, const Candidate& stay, const RunEstimate& estimate) const {
  const ExecutionMode& mode = candidate.option.mode;
  const double gain = (stay.cost - candidate.cost) * estimate.events_left + stay.switch_cost -
                      candidate.switch_cost - planning_.cost;
  // A parallel mode is abandoned only when the monitor finds that it has fallen behind. A few slow readings are
  // not enough.
  if (mode.is_alone()) return request_ == Request::plan_now || !has_planned_ ? gain : 0;
  if (mode.threads() >= option_.mode.threads() && gain < least_gain * stay.cost * estimate.events_left)
    return 0;
  const double risk =
      candidate.switch_cost - stay.switch_cost + monitor_.tolerance(estimate) + weight_of_losses * spent_;
  const double affordable =
      trial_budget * monitor_.whole_time(estimate) + risked_share * (gain + lead_to_come(stay, estimate));
  // A costly switch, such as one that copies many large states, is no risk if it would pay even with twice the
  // predicted overhead.
  const double overhead = candidate.cost - monitor_.model().wall_time(mode, 0);
  const bool is_sure = gain - overhead * estimate.events_left > risk - candidate.switch_cost;
  return risk < affordable || is_sure || !search_space_.chooses_workers ? gain : 0;
}

// Ordering might gain nothing. So its time comes from the budget, or from what a parallel mode is sure to gain.
double Tuner::time_for_ordering(const std::vector<Candidate>& candidates, const Candidate& stay,
                                const RunEstimate& estimate) const {
  if (candidates.empty() || !search_space_.moves_lps || moving_imbalance_ > 1) return 0;
  const double least = std::min(stay.cost, std::ranges::min(candidates, {}, &Candidate::cost).cost);
  const double least_without_crossing =
      std::ranges::min(candidates, {}, &Candidate::cost_without_crossing).cost_without_crossing;
  const double possible_gain = estimate.events_left * ((1 - least_gain) * least - least_without_crossing);
  const double affordable =
      ordering_budget * monitor_.whole_time(estimate) + risked_share * lead_to_come(stay, estimate) - spent_;
  return std::max(0.0, std::min(risked_share * possible_gain - monitor_.model().moving(1), affordable));
}

// The time that the current mode is expected to gain over a single worker. A part of it may be risked on
// trials.
double Tuner::lead_to_come(const Candidate& stay, const RunEstimate& estimate) const {
  if (!monitor_.is_measured()) return 0;
  return std::max(0.0, monitor_.model().wall_time({}, 0) - stay.cost) * estimate.events_left;
}

// Near its end, every run is too short for more workers. So that reason never replaces another one.
void Tuner::explain_staying_alone(const std::vector<Candidate>& candidates) {
  if (candidates.empty() || planner_.avoids_contention()) return;
  const Candidate fastest = std::ranges::min(candidates, {}, &Candidate::cost);
  const bool has_obstacle = fastest.cost > (1 - least_gain) * monitor_.recent().cost() ||
                            fastest.why_slow.cause == Cause::expensive_states;
  if (has_obstacle) reason_ = fastest.why_slow;
  has_found_obstacle_ = has_found_obstacle_ || has_obstacle;
}

void Tuner::change_to(const TuningOption& option) {
  has_changed_ = true;
  if (option == option_) {
    monitor_.note_move();
    if (!monitor_.is_on_trial()) reason_ = {Cause::imbalance};
    return;
  }
  const bool has_lost = monitor_.is_on_trial() || option.mode.is_alone();
  if (has_lost) spent_ += monitor_.loss();
  planner_.note_change(option, has_lost);
  monitor_.note_change(option.mode);
  // After adding workers, plan again soon, because the new mode quickly shows whether it needs another
  // placement.
  if (option.mode.workers > option_.mode.workers) {
    planning_.wait_factor = std::min(planning_.wait_factor, backoff * first_wait_factor);
    for (Pause* const pause : {&planning_, &rebalancing_})
      pause->cost = std::max(pause->cost, pause_for_each_worker * option.mode.workers);
  }
  rebalancing_.wait_factor = 1;
  cause_of_trial_ = cause_of_change(option_, option);
  if (!option.mode.is_alone() && !monitor_.is_on_trial()) reason_ = {cause_of_trial_};
  option_ = option;
}

void Tuner::note_pause(double pause, double for_ordering) {
  monitor_.note_pause(pause);
  spent_ += option_.mode.is_alone() ? for_ordering : 0;
  const bool has_changed = std::exchange(has_changed_, false);
  const bool has_rebalanced = std::exchange(request_, Request::none) == Request::rebalance;
  if (has_changed && !has_rebalanced)
    changing_ = std::min(pause - for_ordering, backoff * std::max(changing_, planning_.cost));
  if (has_rebalanced != has_changed) return;  // The pause was neither a plain plan nor a rebalancing.
  double& cost = has_rebalanced ? rebalancing_.cost : planning_.cost;
  cost = std::clamp(pause - for_ordering, least_pause, backoff * cost);
}

}  // namespace weft::detail
