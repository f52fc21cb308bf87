#include "reasons.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "../../affinity/cores.hpp"
#include "../../base/text.hpp"

namespace weft::detail {
namespace {

std::string why_one_core() {
  const CoreGrant grant = core_grant();
  if (grant.given > 1) return "the address space has room for only one thread's stack";
  if (grant.cause.empty()) return "the machine has only one core";
  return "the process was given only one core of " + std::to_string(grant.in_machine) + ", because of " +
         grant.cause;
}

std::string text_of(Cause cause) {
  switch (cause) {
      // clang-format off
    case Cause::one_core:         return why_one_core();
    case Cause::one_lp:           return "the model has only one LP";
    case Cause::measuring:        return "a run starts on one worker, to measure the model";
    case Cause::short_runs:       return "the run is too short to repay starting threads and moving events";
    case Cause::few_events:       return "so few events are pending that nearly every event waits for another LP";
    case Cause::waiting:          return "the workers would spend too long waiting for each other";
    case Cause::uneven_lps:       return "most of the work is in LPs that cannot be shared out evenly";
    case Cause::rollbacks:        return "too much of the work would have to be undone";
    case Cause::expensive_states: return "the states take too long to copy and restore";
    case Cause::crossing:         return "too many events would have to be passed between workers";
    case Cause::light_events:     return "the events are too light to repay synchronising the workers";
    case Cause::busy_machine:     return "other threads are using the cores";
    case Cause::no_threads:       return "the system refused to start more threads";
    case Cause::no_lookahead:
      return "the model allows no speculation and has no lookahead, so only one event at a time is safe";
    case Cause::long_init:        return "init takes long enough for several workers to share it";
    case Cause::more_workers:     return "more workers are faster";
    case Cause::fewer_workers:    return "fewer workers are faster";
    case Cause::lookahead:        return "enough events fall within one lookahead";
    case Cause::speculation:      return "running ahead is faster than waiting for safe events";
    case Cause::history_needed:   return "the workers must keep a history, to be able to roll back";
    case Cause::wandering_load:   return "the load moves, so every worker gets a part of each range of LPs";
    case Cause::neighbours:       return "LPs with neighbouring numbers can stay together";
    case Cause::traffic:          return "LPs that send each other events were put together";
    case Cause::caller_delivers:  return "the records keep the calling thread busy";
    case Cause::caller_works:     return "the calling thread has time for events too";
    case Cause::imbalance:        break;
      // clang-format on
  }
  return "LPs were moved to even out the workers' time";
}

}  // namespace

Reason diagnose(const TimePerEvent& parallel, const PlacementQuality& placement, const CostModel& model) {
  if (model.has_few_events()) return {Cause::few_events};
  const std::pair largest = std::max({std::pair{parallel.messages, Cause::crossing},
                                      {parallel.steps, Cause::light_events},
                                      {parallel.saving, Cause::expensive_states},
                                      {parallel.undoing, Cause::rollbacks},
                                      {parallel.waiting, Cause::waiting},
                                      {parallel.imbalance, Cause::uneven_lps}});
  // The throttle responds to stragglers with short batches. So if many events cross between workers, the cost
  // of the batches is attributed to the placement.
  const bool blames_placement = largest.second == Cause::light_events && placement.crosses_much();
  return {blames_placement ? Cause::crossing : largest.second, 0, placement.crossing};
}

Cause cause_of_change(const TuningOption& from, const TuningOption& to) {
  if (from.mode.caller_works && !to.mode.caller_works && to.mode.workers <= from.mode.workers)
    return Cause::caller_delivers;
  if (from.layout != to.layout && to.layout == LpLayout::by_traffic) return Cause::traffic;
  if (from.mode.workers != to.mode.workers)
    return from.mode.workers < to.mode.workers ? Cause::more_workers : Cause::fewer_workers;
  if (from.mode.speculates != to.mode.speculates)
    return to.mode.speculates ? Cause::speculation : Cause::lookahead;
  if (from.layout != to.layout)
    return to.layout == LpLayout::consecutive ? Cause::neighbours : Cause::wandering_load;
  return Cause::caller_works;
}

std::string in_words(const Reason& reason, const ExecutionMode& mode) {
  std::string text = text_of(reason.cause);
  if (const double percent = std::round(100 * reason.crossing); percent > 0)
    text += "; " + number_text(percent) + "% of the events cross between workers in the best placement found";
  if (reason.ratio > 0 && std::isfinite(reason.ratio)) {
    const std::string ratio = number_text(std::round(100 * reason.ratio) / 100);
    text += mode.is_alone() ? " (more threads ran at " + ratio + " of the speed)"
                            : " (" + ratio + " times the speed)";
  }
  if (mode.workers > 1) text += mode.speculates ? "; speculating" : "; not speculating";
  return text;
}

}  // namespace weft::detail
