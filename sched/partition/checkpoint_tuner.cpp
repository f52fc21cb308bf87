#include "checkpoint_tuner.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weft::detail {
namespace {

constexpr float assumed_copy_cost = 100;  // If the clock is too coarse, or virtual.
constexpr std::uint64_t longest_term = std::uint64_t{1} << 40;

Caution stricter(Caution caution) { return caution == Caution::none ? Caution::behind_peers : Caution::at_gvt; }

}  // namespace

// A journal costs about two cache misses for each event. The time includes a reading of the clock.
bool CheckpointTuner::is_quick(Nanoseconds elapsed) { return elapsed > 0 && elapsed < 130; }

// One slow copy may have met a cold cache or a page fault.
bool Saving::stays_quick(Nanoseconds elapsed) {
  constexpr Nanoseconds beyond_doubt = 10'000;
  constexpr int most_trust = 64;
  const bool is_slow = !CheckpointTuner::is_quick(elapsed * 2 / 3);
  const bool was_slow_before = std::exchange(was_slow, is_slow);
  untimed = trust = static_cast<std::uint8_t>(is_slow ? 0 : std::min(2 * trust + 1, most_trust));
  return !is_slow || (!was_slow_before && elapsed > 0 && elapsed < beyond_doubt);
}

// A thread that loses its core during a copy must not make the state look huge.
void CheckpointTuner::note_copy(Price& price, Nanoseconds elapsed) {
  const float sample = elapsed > 0 ? static_cast<float>(elapsed) : assumed_copy_cost;
  price.is_first_copy = price.copy_cost == 0;
  if (!price.is_first_copy) price.copying += sample;
  price.copy_cost = price.is_first_copy ? sample : std::min(sample, 4 * price.copy_cost);
  choose_interval(price);
}

// The debt drains with each event by what waiting for it would have cost. So it piles up only for an LP that
// would be better off waiting, and each relapse is answered with a longer term.
void CheckpointTuner::note_rollback(Price& price, Nanoseconds restoring, Nanoseconds coasting,
                                    std::size_t coasted) {
  ++rollbacks_;
  ++price.rollbacks;
  // The first copy also had to get its memory, which later ones will not.
  if (restoring > 0 && price.is_first_copy)
    price.copy_cost = std::min(price.copy_cost, static_cast<float>(restoring));
  if (coasted > 0 && coasting > 0) {
    const double sample = static_cast<double>(coasting) / static_cast<double>(coasted);
    event_cost_ += (std::min(sample, 16 * event_cost_) - event_cost_) / 4;
  }

  const double waiting = cost_of_waiting(stricter(price.caution));
  const auto cost = static_cast<double>(restoring + coasting) + std::exchange(price.copying, 0.0F);
  const double drained = waiting * static_cast<double>(price.events - price.last_rollback);
  const double debt = std::max(0.0, price.debt - drained);
  price.last_rollback = price.events;
  price.debt = static_cast<float>(debt + cost);
  const bool relapses = price.caution == Caution::none && price.last_term > 0 &&
                        waiting * static_cast<double>(price.events - price.cautious_until) < cost;
  // Restoring is copying too. One slow copy may have met a page fault, and must not bring a long term.
  const double copy = std::min<double>(price.copy_cost, static_cast<double>(restoring));
  if ((debt > 1.5 * cost || relapses) && copy > 4 * waiting) {
    price.caution = stricter(price.caution);
    price.debt = 0;
    const auto repays_a_relapse = static_cast<std::uint64_t>(16 * cost / waiting) + 1;
    price.last_term = std::min(std::max(4 * price.last_term, repays_a_relapse), longest_term);
    price.cautious_until = price.events + price.last_term;
  }
  choose_interval(price);
}

bool CheckpointTuner::can_put_off_copy(const Price& price, std::size_t since_last) {
  constexpr float worth_a_round_of_gvt = 2000;
  return price.copy_cost > worth_a_round_of_gvt && since_last < 2 * price.interval;
}

bool CheckpointTuner::can_be_thrifty(Price& price) const {
  if (price.copy_cost < 8 * cost_of_waiting(Caution::at_gvt)) return true;
  price.caution = Caution::at_gvt;
  price.cautious_until = 0;
  return false;
}

void CheckpointTuner::relax(Price& price) {
  price.caution = price.caution == Caution::at_gvt ? Caution::behind_peers : Caution::none;
  if (price.caution != Caution::none) price.cautious_until = price.events + price.last_term;
}

void CheckpointTuner::choose_interval(Price& price) const {
  // Until an LP has a history of its own, it is taken to be like the others of its worker.
  const double usual_gap = static_cast<double>(events_ + 1024) / static_cast<double>(rollbacks_ + 1);
  const double mean_gap = (static_cast<double>(price.events) + usual_gap) / (price.rollbacks + 1.0);
  // Early rollbacks say little of an LP that has long been calm since, or has been made to wait.
  const std::uint64_t calm = std::max(price.events, price.cautious_until) - price.last_rollback;
  const double gap = std::max(mean_gap, 2 * static_cast<double>(calm));
  const double in_events = price.copy_cost / event_cost_;
  // Once copying is a few hundredths of the time, a longer journal only takes memory.
  constexpr double negligible = 24;
  constexpr double journal_bytes_per_nanosecond = 32;
  const double longest = std::min(negligible * std::max(1.0, in_events),
                                  16 + price.copy_cost * journal_bytes_per_nanosecond / event_bytes_);
  price.interval = static_cast<std::uint64_t>(std::clamp(std::sqrt(2 * in_events * gap), 1.0, longest));
}

// A look at the others' clocks holds up one worker for a moment, and a round of GVT holds up all of them.
double CheckpointTuner::cost_of_waiting(Caution caution) const {
  return caution == Caution::at_gvt ? 3000 + event_cost_ : 250 + event_cost_ / 4;
}

}  // namespace weft::detail
