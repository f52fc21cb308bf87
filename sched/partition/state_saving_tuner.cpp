#include "state_saving_tuner.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weft::detail {
namespace {

constexpr float assumed_copy_cost = 100;  // If the clock is too coarse, or virtual.
// As a multiple of the time of one copy. Copying then takes 2% of the time, and a longer interval would only
// delay interrupts.
constexpr double longest_coast = 50;
constexpr double round_of_gvt = 3000;  // In nanoseconds, among a few threads.
constexpr double read_of_clocks = 250;
// The events of limited LPs over which the cost of waiting is averaged.
constexpr double remembered_events = 4096;
constexpr double fewest_events = 64;  // So that one stall does not set that cost.
constexpr std::uint64_t longest_term = std::uint64_t{1} << 40;

OptimismLimit stricter(OptimismLimit limit) {
  return limit == OptimismLimit::none ? OptimismLimit::behind_peers : OptimismLimit::at_gvt;
}

}  // namespace

void StateSavingTuner::note_events(SavingCost& cost, std::uint64_t events) {
  cost.events += events;
  if (cost.limit != OptimismLimit::none) limited_events_ += static_cast<double>(events);
  if (limited_events_ > remembered_events) {
    limited_events_ /= 2;
    waited_ /= 2;
  }
  if (cost.limit == OptimismLimit::none || cost.limited_until == 0 || cost.events < cost.limited_until) return;
  cost.limit = cost.limit == OptimismLimit::at_gvt ? OptimismLimit::behind_peers : OptimismLimit::none;
  if (cost.limit != OptimismLimit::none) cost.limited_until = cost.events + cost.last_term;
}

// A thread that loses its core during a copy must not make the state look huge.
void StateSavingTuner::note_copy(SavingCost& cost, Nanoseconds elapsed) {
  const float sample = elapsed > 0 ? static_cast<float>(elapsed) : assumed_copy_cost;
  cost.is_first_copy = cost.copy_cost == 0;
  if (!cost.is_first_copy) cost.copying += sample;
  cost.copy_cost = cost.is_first_copy ? sample : std::min(sample, 4 * cost.copy_cost);
  choose_interval(cost);
}

// Each event reduces the debt by what waiting for that event would have cost. So the debt grows only for an LP
// for which waiting would be cheaper. Each time that the LP has to be limited again, the limit lasts longer.
void StateSavingTuner::note_rollback(SavingCost& cost, Nanoseconds restoring, Nanoseconds coasting,
                                     std::size_t coasted) {
  ++rollbacks_;
  ++cost.rollbacks;
  // The first copy included allocating its memory, which later copies will not.
  if (restoring > 0 && cost.is_first_copy)
    cost.copy_cost = std::min(cost.copy_cost, static_cast<float>(restoring));
  if (coasted > 0 && coasting > 0) {
    const double sample = static_cast<double>(coasting) / static_cast<double>(coasted);
    event_cost_ += (std::min(sample, 16 * event_cost_) - event_cost_) / 4;
  }

  const double waiting = cost_of_waiting(stricter(cost.limit));
  const auto spent = static_cast<double>(restoring + coasting) + std::exchange(cost.copying, 0.0F);
  const double drained = waiting * static_cast<double>(cost.events - cost.last_rollback);
  const double debt = std::max(0.0, cost.debt - drained);
  cost.last_rollback = cost.events;
  cost.debt = static_cast<float>(debt + spent);
  const bool needs_limit_again = cost.limit == OptimismLimit::none && cost.last_term > 0 &&
                                 waiting * static_cast<double>(cost.events - cost.limited_until) < spent;
  // Restoring is a copy too, so take the cheaper of the two. One slow copy may have hit a page fault, and must
  // not cause a long limit.
  const double copy = std::min<double>(cost.copy_cost, static_cast<double>(restoring));
  if ((debt > 1.5 * spent || needs_limit_again) && copy > 4 * waiting) {
    cost.limit = stricter(cost.limit);
    cost.debt = 0;
    const auto amortising_term = static_cast<std::uint64_t>(16 * spent / waiting) + 1;
    cost.last_term = std::min(std::max(4 * cost.last_term, amortising_term), longest_term);
    cost.limited_until = cost.events + cost.last_term;
  }
  choose_interval(cost);
}

std::uint64_t StateSavingTuner::events_until_copy(const SavingCost& cost, std::uint64_t since_copy) {
  return cost.limit == OptimismLimit::at_gvt ? 0 : cost.interval - std::min(cost.interval, since_copy);
}

std::uint64_t StateSavingTuner::events_until_review(const SavingCost& cost, std::uint64_t since_copy) {
  const std::uint64_t until_copy = events_until_copy(cost, since_copy);
  if (cost.limit == OptimismLimit::none || cost.limited_until == 0) return until_copy;
  return std::min(until_copy, cost.limited_until - cost.events);
}

bool StateSavingTuner::can_put_off_copy(const SavingCost& cost, std::uint64_t since_copy) {
  return is_worth_a_round_of_gvt(cost) && since_copy < 2 * cost.interval;
}

bool StateSavingTuner::is_worth_a_round_of_gvt(const SavingCost& cost) { return cost.copy_cost > round_of_gvt; }

bool StateSavingTuner::would_coast_too_long(const SavingCost& cost, std::uint64_t since_copy,
                                            Nanoseconds handler) {
  return static_cast<double>(since_copy) * static_cast<double>(handler) > longest_coast * cost.copy_cost;
}

bool StateSavingTuner::adapt_to_low_memory(SavingCost& cost) const {
  if (cost.copy_cost < 8 * cost_of_waiting(OptimismLimit::at_gvt)) return true;
  cost.limit = OptimismLimit::at_gvt;
  cost.limited_until = 0;
  return false;
}

void StateSavingTuner::choose_interval(SavingCost& cost) const {
  // Until an LP has had rollbacks of its own, its rate is assumed to be the average of its worker.
  const double usual_gap = static_cast<double>(events_ + 1024) / static_cast<double>(rollbacks_ + 1);
  const double mean_gap = (static_cast<double>(cost.events) + usual_gap) / (cost.rollbacks + 1.0);
  // Early rollbacks say little about an LP that has had none for a long time since, or that has been limited.
  const std::uint64_t events_since_rollback = std::max(cost.events, cost.limited_until) - cost.last_rollback;
  const double gap = std::max(mean_gap, 2 * static_cast<double>(events_since_rollback));
  const double in_events = cost.copy_cost / event_cost_;
  const double longest = longest_coast * std::max(1.0, in_events);
  // Equally busy LPs would otherwise all be copied at the same moment, while the other workers wait. The
  // factor is between 0.5 and 1.5, and depends on a hash of the worker's count of events.
  const double jitter = 0.5 + std::ldexp(static_cast<double>(events_ * 0x9E3779B97F4A7C15), -64);
  const double best = std::min(std::sqrt(2 * in_events * gap), longest);
  cost.interval = static_cast<std::uint64_t>(std::max(1.0, jitter * best));
}

// Reading the other workers' clocks delays one worker briefly, and a round of GVT delays all of them. There is
// no further cost if the limited LPs are on a worker that lags anyway. If several workers have such LPs, they
// run alternately, and that cost can only be measured.
double StateSavingTuner::cost_of_waiting(OptimismLimit limit) const {
  const double least =
      limit == OptimismLimit::at_gvt ? round_of_gvt + event_cost_ : read_of_clocks + event_cost_ / 4;
  return least + waited_ / (limited_events_ + fewest_events);
}

}  // namespace weft::detail
