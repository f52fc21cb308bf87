#include "monitor.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weft::detail {
namespace {

constexpr double shortest_reading = 0.25e6;  // Several batches of every worker.
constexpr double longest_reading = 1e6;      // A core may change its speed within some milliseconds.
// If the calling thread is not a worker, each reading takes a core away from a worker.
constexpr double longest_by_supervisor = 4e6;
constexpr double settling = 0.5e6;            // The time for the caches to fill after a change.
constexpr std::size_t readings_to_judge = 3;  // The fewest from which one can be discarded as a stall.
constexpr std::size_t readings_to_win = 10;
// If events have become slower by more than this factor, the cause is the model and not the machine.
constexpr double most_slowdown = 2;
constexpr double stall = 2;  // A reading that is this many times slower than the recent ones is a stall.
// A reading says little about future speed if first copies of states took more than this share of it.
constexpr double many_first_copies = 0.1;

// Each worker's count of events varies by chance. With this many events, the relative variation is
// `least_gain`.
constexpr double events_to_compare = 1 / least_gain / least_gain;

// The budget is enough for three failed trials.
constexpr double tolerated_share = trial_budget / 3;
constexpr double least_tolerance = 2 * shortest_reading;
constexpr double most_tolerance = 20e6;  // Longer than the stalls that a busy host causes.
// The tolerance in events, for models whose events take longer than that.
constexpr double tolerated_events = 4;

}  // namespace

Monitor::Finding Monitor::observe(const Reading& reading, const RunEstimate& estimate,
                                  double cost_of_rebalancing) {
  now_ += reading.elapsed;
  // New workers first have to touch their memory and copy the states. Readings from that period are ignored,
  // unless it lasts too long.
  const double first_copies = reading.first_copies / reading.workers();
  invested_ += first_copies;
  const bool is_investing = invested_ < risked_share * whole_time(estimate);
  const bool is_warming = reading.page_faults > 0 && is_on_trial() && estimate.contended_workers == 0 &&
                          warming_ < std::max(cost_of_first_threads, trial_budget * whole_time(estimate));
  const bool is_copying =
      is_investing && first_copies > many_first_copies * reading.elapsed && estimate.contended_workers == 0;
  if (is_warming && !is_copying) {
    warming_ += reading.elapsed;  // A later trial would not pay this cost again.
  } else {
    const double alone = reading.events * model().wall_time({}, 0);
    if (!mode_.is_alone() && workload_.event > 0) lead_ += alone - reading.elapsed;
    if (speed_before_) trial_loss_ += reading.elapsed - alone / *speed_before_;
  }
  if (has_planned_ && (now_ < settling_ends_ || is_warming || is_copying)) return Finding::none;

  Reading steady = reading;
  if (is_investing)
    steady.elapsed = std::max(reading.elapsed - first_copies, many_first_copies * reading.elapsed);
  if (is_cold_) readings_ = {};
  readings_.add(steady);
  since_move_.add(steady);
  recent_ = readings_.sum(estimate.contended_workers > 0);
  update_workload(estimate);
  is_cold_ = is_cold_ && is_worth_warming(estimate);
  if (now_ < settling_ends_) return Finding::none;
  // A stall of one worker would look like a large imbalance.
  const bool is_stall = steady.cost() > stall * recent_.cost();
  if (!is_stall && is_uneven(steady, estimate, cost_of_rebalancing)) return Finding::uneven;
  return is_behind(steady, estimate) ? Finding::behind : Finding::none;
}

// The time per event on a single worker cannot be measured while several run. But it changes with the model and
// with the speed of the cores. So it is assumed to be proportional to the workers' useful time, starting from
// its last known value.
void Monitor::update_workload(const RunEstimate& estimate) {
  constexpr double most_inflation = 3;
  const double useful = std::max(1.0, recent_.per_event(recent_.useful()));
  if (is_measured()) least_useful_ = std::min(least_useful_, useful);
  const double measured_inflation = event_before_ > 0 ? std::min(least_useful_, useful) / event_before_ : 1;
  const double for_history = mode_.speculates ? useful / std::max(1.0, useful - costs_.save) : 1;
  const double inflation = std::min(std::max({measured_inflation, inflation_, for_history}), most_inflation);
  workload_.event = mode_.workers == 1 ? useful : useful / inflation;
  workload_.delivering = recent_.per_event(recent_.delivering);
  workload_.events_per_time = recent_.advanced > 0 ? std::max(0.0, recent_.events) / recent_.advanced : 0;
  workload_.pending = estimate.pending;
  workload_.state_bytes = estimate.state_bytes;
  workload_.heap_bytes = estimate.heap_bytes;
  workload_.small_copy = estimate.small_copy;
}

// If the lookahead holds many events, more workers gain however slow the events are. They should then start
// before one thread has allocated the memory of all their LPs, which would mix their cache lines.
bool Monitor::is_worth_warming(const RunEstimate& estimate) const {
  const bool needs_no_history =
      estimate.lookahead * workload_.events_per_time > PlacementQuality::windows.back();
  return !needs_no_history && since_move_.events < estimate.cold_events &&
         now_ < trial_budget * whole_time(estimate);
}

// There is no way to know how long an imbalance will last. So LPs are moved once the imbalance has cost as much
// as the move. In total, that costs at most twice as much as the best choice.
bool Monitor::is_uneven(const Reading& reading, const RunEstimate& estimate, double threshold) {
  if (mode_.workers == 1 || threshold == never || estimate.contended_workers > 0) return false;
  const double delivering = mode_.caller_works ? reading.delivering : 0;
  const double mean = (reading.useful() + delivering) / reading.workers();
  // The threshold is at least the excess that one of this many workers occasionally reaches by chance.
  threshold = std::max(threshold, 2 * std::log(reading.workers()) / least_gain * workload_.event);
  excesses_.resize(reading.loads.size());
  for (std::size_t worker = 0; worker < excesses_.size(); ++worker) {
    const double excess = reading.loads[worker] + (worker == 0 ? delivering : 0) - (1 + least_gain) * mean;
    Drift& drift = excesses_[worker];
    if (!drift.add(reading, excess, threshold) || drift.readings().events > estimate.events_left) continue;
    uneven_loads_ = drift.readings().loads;
    has_stayed_uneven_ = 2 * drift.readings().elapsed > since_move_.elapsed;
    return true;
  }
  return false;
}

// Whether the current option is slower than the previous one, or than a single worker. A parallel mode is
// allowed to lose a part of what it has gained.
bool Monitor::is_behind(const Reading& reading, const RunEstimate& estimate) {
  const double needed = std::max(speed_before_.value_or(0), search_space_.chooses_workers ? 1.0 : 0.0);
  if (needed == 0 || mode_.is_alone()) return false;
  // The slower the option is, the less likely it is that chance is the cause.
  constexpr double least_share = 0.25;
  const double tolerated =
      std::clamp(speed() / needed, least_share, 1.0) *
      (tolerance(estimate) + risked_share * invested_ + std::clamp(risked_share * lead_, 0.0, most_tolerance));
  const double lost = reading.elapsed - reading.events * model().wall_time({}, 0) / needed;
  const bool is_no_chance = estimate.contended_workers > 0 && lost > tolerated;
  if (!behind_.add(reading, lost, tolerated) && !is_no_chance) return false;
  if (speed() > needed) recent_ = behind_.readings();
  return true;
}

void Monitor::note_plan(const PlacementQuality& placement) {
  const double batch = recent_.events / std::max(1.0, recent_.batches);
  inflation_ = 1 + model().busy_overhead(mode_, placement, batch) / std::max(1.0, workload_.event);
  if (uneven_loads_.empty()) behind_ = {};
  if (!uneven_loads_.empty()) excesses_.clear();
  uneven_loads_.clear();
  has_planned_ = true;
  is_cold_ = false;
}

void Monitor::note_move() {
  readings_ = {};
  since_move_ = {};
  excesses_.clear();
  changed_ = now_;
  settling_ends_ = now_ + settling + model().moving(0);
}

void Monitor::note_change(const ExecutionMode& mode) {
  const bool is_known = is_measured() || (mode_.is_alone() && recent_.events > 0);
  // A single worker needs no trial. If it turns out to be slower, the next plan goes back to several.
  if (mode.is_alone()) speed_before_.reset();
  if (!mode.is_alone() && is_known && !speed_before_) speed_before_ = speed();
  if (mode.is_alone()) lead_ = 0;
  if (!mode.speculates) invested_ = 0;
  if (mode.speculates != mode_.speculates) inflation_ = 1;
  // After a slow period of a parallel mode, the estimate is too high, and nothing would correct it later.
  const bool was_slow = !mode_.is_alone() && event_before_ > 0 && workload_.event > event_before_ &&
                        workload_.event < most_slowdown * event_before_;
  if (!was_slow) event_before_ = is_known ? workload_.event : 0;
  least_useful_ = never;
  trial_loss_ = 0;
  behind_ = {};
  mode_ = mode;
  note_move();
}

void Monitor::note_pause(double pause) {
  if (changed_ == now_) {
    changed_ += pause;
    settling_ends_ += pause;
  }
  now_ += pause;
  trial_loss_ += pause;
  lead_ -= mode_.is_alone() ? 0 : pause;
}

std::optional<double> Monitor::take_win() {
  if (!speed_before_ || readings_.size() < readings_to_win || speed() <= *speed_before_) return std::nullopt;
  const double ratio = speed() / *speed_before_;
  speed_before_.reset();
  return ratio;
}

bool Monitor::is_measured() const { return readings_.size() >= readings_to_judge && now_ > settling_ends_; }

double Monitor::reading_length() const {
  return std::clamp((now_ - changed_) / readings_to_win, shortest_reading,
                    mode_.caller_works ? longest_reading : longest_by_supervisor);
}

std::vector<double> Monitor::loads() const {
  if (!uneven_loads_.empty()) return uneven_loads_;
  const bool has_enough = mode_.workers > 1 && since_move_.events > events_to_compare * mode_.workers;
  return is_measured() && has_enough ? since_move_.loads : std::vector<double>();
}

// The cost model knows only the size of the states. About half of the time of first copies goes on allocation.
double Monitor::time_to_copy_all() const {
  return std::max(model().later_copies() / mode_.workers, invested_ / 2);
}

double Monitor::whole_time(const RunEstimate& estimate) const {
  return now_ +
         estimate.events_left * model().wall_time(search_space_.chooses_workers ? ExecutionMode{} : mode_, 0);
}

double Monitor::tolerance(const RunEstimate& estimate) const {
  const double whole = now_ + estimate.events_left * std::min(recent_.cost(), model().wall_time({}, 0));
  return std::max(std::clamp(tolerated_share * whole, least_tolerance, most_tolerance),
                  tolerated_events * workload_.event) +
         model().moving(0);
}

}  // namespace weft::detail
