#include "planner.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace weft::detail {
namespace {

// An option whose trial failed is not tried again until the budget has covered its loss. Each further failure
// doubles the wait, up to this many times.
constexpr unsigned most_doublings = 4;
constexpr double least_loss = 0.5e6;       // The two pauses of a trial.
constexpr double least_correction = 0.25;  // Larger caches may hide the overhead, but not make it vanish.
// Each run has to wake the threads and wait for them. So threads are added only if a recent run was this long.
constexpr double shortest_shared_run = 0.5e6;
constexpr double soon = 20e6;
// A share of the time per event. Below it, the calling thread always works.
constexpr double much_delivering = 0.15;
constexpr double much_imbalance = 1.1;  // Below this, interleaving would not help.
// The extra time per event if a worker's LPs are not consecutive, for the look-up in the table of owners.
constexpr double scattering = 1.5;
// The factor by which the time per event, or the number of pending events, must change to count as a new phase
// of the model. A core's speed alone can change by a factor of two.
constexpr double phase_change = 3;
// A user who sets the number of workers is usually studying its effect, and a short run should behave the same
// each time. So the placement is kept for this long.
constexpr double explicit_workers_keep_placement = 20e6;

// Predictions are least reliable for many workers with few pending events, and such trials lose the most time.
// So beyond one worker for this many pending events, workers are added only gradually.
constexpr double pending_for_each_new_worker = 32;
constexpr double most_safe_workers = 16;
constexpr double most_growth = 2;
// Evaluating a placement for every smaller number of workers would prolong the pause.
constexpr double most_shrinking = 4;

// The imbalance is measured, and needs no correction.
double corrected_overhead(const TimePerEvent& time, double correction) {
  return correction * (time.overhead() - time.imbalance) + time.imbalance;
}

void share_out(double amount, double& first, double& second) {
  first = first > 0 ? amount * first / (first + second) : 0;
  second = amount - first;
}

}  // namespace

void Planner::learn(const PlacementQuality& placement, const RunEstimate& estimate, double cost_of_trial) {
  const ExecutionMode& mode = present_.mode;
  const bool is_contended = estimate.contended_workers > 0;
  if (mode.is_alone() || (!monitor_.is_measured() && !is_contended)) return;
  const Reading& measured = monitor_.recent();
  const Workload& workload = monitor_.workload();
  TimePerEvent time = monitor_.model().predict(mode, placement);
  const double all = measured.cost() * mode.workers - (mode.caller_works ? workload.delivering : 0);
  const double correction = std::max(least_correction, (all - workload.event - time.imbalance) /
                                                           std::max(1.0, time.overhead() - time.imbalance));

  // The gauges cannot separate messages from steps, or waiting from imbalance. So those times are divided in
  // the ratios that the cost model predicts.
  const double useful = measured.per_event(measured.useful());
  time.saving = measured.per_event(measured.saving);
  time.undoing = measured.per_event(measured.undoing);
  share_out(useful - workload.event, time.messages, time.steps);
  share_out(all - useful - time.saving - time.undoing, time.imbalance, time.waiting);
  Reason why_slow = is_contended ? Reason{Cause::busy_machine} : diagnose(time, placement, monitor_.model());
  why_slow.ratio = monitor_.speed();

  const auto last = std::ranges::find_if(past_results_, [&](const PastResult& past) {
    return past.option == present_ && !is_other_phase(past.workload);
  });
  const unsigned losses = last == past_results_.end() ? 0 : last->losses;
  if (last != past_results_.end()) past_results_.erase(last);
  const double loss = std::max({monitor_.loss(), least_loss + monitor_.model().moving(1), cost_of_trial});
  const double expires =
      monitor_.now() + std::ldexp(loss / trial_budget, static_cast<int>(std::min(losses, most_doublings)));
  past_results_.push_back({present_, workload, correction, why_slow, expires, losses});
  if (!is_contended) return;
  free_cores_ = std::max(1U, mode.workers - estimate.contended_workers);
  contended_until_ = expires;
}

void Planner::note_change(const TuningOption& next, bool has_lost) {
  if (has_lost && !past_results_.empty() && past_results_.back().option == present_)
    ++past_results_.back().losses;
  threads_ = std::max(threads_, next.mode.threads());
}

// Once there are enough pending events to fill the widest window several times, more make no difference to a
// parallel mode.
bool Planner::is_other_phase(const Workload& earlier) const {
  constexpr double several = 8;
  const double plenty = several * PlacementQuality::windows.back() * search_space_.most_workers;
  const auto pending = [&](const Workload& workload) { return std::clamp(workload.pending, several, plenty); };
  const auto differs = [](double a, double b) { return a > phase_change * b || b > phase_change * a; };
  const Workload& now = monitor_.workload();
  return differs(pending(now), pending(earlier)) || differs(now.event, earlier.event);
}

void Planner::note_run_length(double length) {
  if (length > shortest_shared_run) has_long_runs_until_ = monitor_.now() + soon;
}

bool Planner::has_reopened_since(double time) const {
  return std::ranges::any_of(past_results_, [&](const PastResult& past) {
    return past.losses > 0 && past.option != present_ && past.expires > time && past.expires <= monitor_.now();
  });
}

bool Planner::may_move_lps() const {
  return search_space_.moves_lps &&
         (search_space_.chooses_workers || monitor_.now() > explicit_workers_keep_placement);
}

// The largest number of workers comes first. Each next one is half of the last.
std::vector<ExecutionMode> Planner::modes(const RunEstimate& estimate) const {
  std::vector<ExecutionMode> modes;
  const auto add = [&](WorkerId workers, bool caller_works) {
    if (search_space_.chooses_history && workers > 1 && estimate.lookahead > 0)
      modes.push_back({workers, false, caller_works});
    modes.push_back({workers, search_space_.may_speculate && workers > 1, caller_works});
  };
  if (!search_space_.chooses_workers) {
    add(present_.mode.workers, present_.mode.caller_works);
    return modes;
  }
  WorkerId most =
      avoids_contention() ? std::min(free_cores_, search_space_.most_workers) : search_space_.most_workers;
  if (!has_long_runs()) most = std::min(most, present_.mode.workers);
  const Workload& workload = monitor_.workload();
  const double largest = std::max(
      {most_safe_workers, workload.pending / pending_for_each_new_worker, most_growth * present_.mode.workers});
  while (most > largest) most = (most + 1) / 2;
  if (most > 1 && workload.delivering > much_delivering * workload.event) add(most - 1, false);
  for (WorkerId workers = most; workers > 1 && most_shrinking * workers >= present_.mode.workers;
       workers = (workers + 1) / 2) {
    if (workers <= workload.pending) add(workers, search_space_.caller_may_work);
  }
  modes.emplace_back();
  return modes;
}

double Planner::bound(const ExecutionMode& mode, const RunEstimate& estimate) const {
  const CostModel model = monitor_.model();
  return model.wall_time(mode, model.predict(mode, {.lookahead = estimate.lookahead}).overhead());
}

double Planner::least_conceivable_cost(const RunEstimate& estimate) const {
  double least = never;
  for (const ExecutionMode& mode : modes(estimate)) least = std::min(least, bound(mode, estimate));
  return least;
}

// Placements take time to compute. So a mode is skipped if, even with a perfect placement, it could not beat an
// earlier candidate.
std::vector<Candidate> Planner::candidates(const PlacementQuality& placement, const Propose& propose,
                                           const RunEstimate& estimate) const {
  std::vector<Candidate> all;
  double least = never;
  for (const ExecutionMode& mode : modes(estimate)) {
    if (!mode.is_alone() && mode != present_.mode && bound(mode, estimate) > least) continue;
    const auto add = [&](LpLayout layout, const PlacementQuality& quality, bool moves_lps) {
      const Candidate& added = all.emplace_back(judge({mode, layout}, quality, moves_lps, estimate));
      least = std::min(least, added.cost + added.switch_cost / std::max(1.0, estimate.events_left));
    };
    if (mode.workers == present_.mode.workers) {
      if (mode != present_.mode) add(present_.layout, placement, false);
      if (mode.workers == 1 || !may_move_lps()) continue;
    }
    bool is_uneven = true;
    for (const LpLayout layout :
         {LpLayout::consecutive, LpLayout::interleaved, LpLayout::finely_interleaved, LpLayout::by_traffic}) {
      if (!is_uneven && layout != present_.layout && layout != LpLayout::by_traffic) continue;
      if (const std::optional<PlacementQuality> quality = propose({mode, layout})) {
        is_uneven = quality->imbalance > much_imbalance;
        add(layout, *quality, true);
      }
    }
  }
  return all;
}

Candidate Planner::judge(const TuningOption& option, const PlacementQuality& placement, bool moves_lps,
                         const RunEstimate& estimate) const {
  const ExecutionMode& mode = option.mode;
  const CostModel model = monitor_.model();
  const TimePerEvent time = model.predict(mode, placement);
  Candidate candidate{.option = option,
                      .moves_lps = moves_lps,
                      .crosses_much = placement.crosses_much(),
                      .why_slow = diagnose(time, placement, model)};

  // The error of the prediction for one mode also applies to other modes, but more weakly. It applies in full
  // to the same kind of mode with more workers. A result that was better than predicted is applied only to the
  // mode that gave it.
  double correction = 1;
  if (const PastResult* const past = mode.is_alone() ? nullptr : past_result_for(option)) {
    const ExecutionMode& tried = past->option.mode;
    const bool is_larger = mode.speculates == tried.speculates && mode.workers > tried.workers;
    correction = past->correction;
    if (tried != mode) correction = std::max(1.0, correction);
    if (tried != mode && !is_larger) correction = std::sqrt(correction);
    if (correction > 1) candidate.why_slow = past->why_slow;
  }
  candidate.cost = model.wall_time(
      mode, corrected_overhead(time, correction) + (option.layout == LpLayout::consecutive ? 0 : scattering));
  // An order by traffic fits the period that was sampled. It must be clearly better to replace a regular one.
  if (option.layout == LpLayout::by_traffic && present_.layout != option.layout)
    candidate.cost *= 1 + least_gain;
  const TimePerEvent uncrossed =
      model.predict(mode, {.imbalance = placement.imbalance, .lookahead = estimate.lookahead});
  // Of all costs, that of passing events varies most between machines. So if many events cross, any unexplained
  // overhead is attributed to them.
  const double uncrossed_correction = candidate.crosses_much ? std::min(correction, 1.0) : correction;
  candidate.cost_without_crossing =
      model.wall_time(mode, corrected_overhead(uncrossed, uncrossed_correction) + scattering);

  if (moves_lps) candidate.switch_cost += model.moving(placement.moved);
  if (mode.threads() > threads_) candidate.switch_cost += cost_of_first_threads;
  if (mode.is_conservative() && !present_.mode.is_conservative())
    candidate.switch_cost += estimate.snapshot_cost;
  if (!mode.speculates) return candidate;
  // After a trial, the LPs that have not been copied are those without events.
  const bool has_copied = present_.mode.speculates && !monitor_.is_on_trial() && monitor_.is_measured();
  double copies = has_copied ? 0 : std::max(0.0, model.first_copies() / mode.workers - monitor_.invested());
  if (moves_lps && present_.mode.speculates) copies += placement.moved * monitor_.time_to_copy_all();
  if (copies > candidate.switch_cost && candidate.cost < monitor_.recent().cost())
    candidate.why_slow = {Cause::expensive_states};
  candidate.switch_cost += copies;
  return candidate;
}

// The option's own past result, or else the latest result of the most similar mode.
const Planner::PastResult* Planner::past_result_for(const TuningOption& option) const {
  const auto likeness = [&](const PastResult& other) {
    const ExecutionMode& mode = other.option.mode;
    const auto [fewer, more] = std::minmax(mode.workers, option.mode.workers);
    return std::tuple(other.option == option, mode == option.mode, mode.speculates == option.mode.speculates,
                      static_cast<double>(fewer) / more, mode.workers < option.mode.workers);
  };
  const PastResult* best = nullptr;
  for (const PastResult& past : past_results_) {
    const bool is_valid = past.expires > monitor_.now() && !is_other_phase(past.workload);
    if (is_valid && (best == nullptr || likeness(past) >= likeness(*best))) best = &past;
  }
  return best;
}

}  // namespace weft::detail
