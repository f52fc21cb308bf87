#include "verdict.hpp"

#include <algorithm>
#include <cmath>

#include "../../base/figure_words.hpp"
#include "../../base/text.hpp"

namespace weft::detail {
namespace {

// A change of settings is advised if it is predicted to make the run this many times as fast.
constexpr double worthwhile_gain = 1.15;
// A shorter run, in seconds, does not repay starting threads, and its times are mostly noise.
constexpr double shortest_telling_run = 0.005;

double seconds_per_event(const Explanation& figures) {
  return figures.work_seconds / static_cast<double>(figures.events);
}

std::string lps_on_the_path(const Explanation& figures) {
  constexpr std::size_t most_named = 3;
  constexpr double notable_share = 0.1;
  std::string names;
  double share = 0;
  for (std::size_t at = 0; at < std::min(most_named, figures.critical.size()); ++at) {
    const Explanation::Lp& lp = figures.critical[at];
    if (lp.critical_share < notable_share) break;
    names += (at > 0 ? " and " : "") + lp_words(lp.lp, lp.name);
    share += lp.critical_share;
  }
  return names.empty() ? "" : ", and " + share_words(share) + " of its work is at " + names;
}

// It completes "The bottleneck is ...".
std::string description_of(Bottleneck bottleneck, double crossing, const Explanation& figures,
                           const Config& config) {
  const Explanation::Lp& costliest = figures.costliest.front();
  const std::string event = seconds_words(seconds_per_event(figures));
  switch (bottleneck) {
    case Bottleneck::hot_lp:
      return "one hot LP: " + lp_words(costliest.lp, costliest.name) + " has " +
             share_words(costliest.work_share) + " of the work, and an LP handles its events one at a time";
    case Bottleneck::few_lps:
      return "the number of LPs: the model has " + std::to_string(config.lps) +
             ", and an LP handles its events one at a time";
    case Bottleneck::serial_chain:
      return "a serial chain: " + std::to_string(figures.critical_path_events) + " of the " +
             std::to_string(figures.events) + " events have to follow one another" + lps_on_the_path(figures);
    case Bottleneck::observe:
      return "observe: all workers stop for each call, and the calls take " +
             share_words(figures.serial_seconds / (figures.serial_seconds + figures.work_seconds)) +
             " of the sequential run";
    case Bottleneck::lookahead:
      return "the lookahead: the model allows no speculation, so a worker can handle only the events that are "
             "within the lookahead of all the others";
    case Bottleneck::crossing:
      return "crossing traffic: " + share_words(crossing) +
             " of the events pass between workers, and an event takes only " + event;
    case Bottleneck::rollbacks:
      return "rollbacks: " + share_words(crossing) +
             " of the events pass between workers, with delays so short that many would arrive too late";
    case Bottleneck::expensive_states:
      return "expensive states: copying one for a rollback takes " +
             seconds_words(figures.copy_seconds.value_or(0)) + ", and an event takes " + event;
    case Bottleneck::light_events:
      return "light events: one takes only " + event + ", which is little beside the cost of synchronising";
    default:
      return "an uneven load: some workers would have much more to do than others, at least at times";
  }
}

std::string remedy_for(Bottleneck bottleneck) {
  switch (bottleneck) {
    case Bottleneck::hot_lp:
      return "Split that LP into several, or move work from its handler to the LPs that send to it. Other "
             "placements and more threads cannot lift this limit.";
    case Bottleneck::few_lps:
      return "Divide the model into more LPs, or use the cores for independent replications.";
    case Bottleneck::serial_chain:
      return "Let more activities be under way at once, or use the cores for independent replications. Other "
             "placements and more threads cannot lift this limit.";
    case Bottleneck::observe:
      return "Call it less often, or move its work into the LPs' handlers.";
    case Bottleneck::lookahead:
      return "Give the sends between LPs a longer least delay and declare it, or make the State copyable and "
             "allow speculation.";
    case Bottleneck::crossing:
      return "Send fewer and larger events, or keep most sends within groups of LPs.";
    case Bottleneck::rollbacks:
      return "Lengthen the shortest delays between LPs, or merge LPs that answer each other at once.";
    case Bottleneck::expensive_states:
      return "Move data that never changes from the State into the model, or split large states among "
             "more LPs. With a lookahead that is long enough, no state is copied at all.";
    case Bottleneck::light_events:
      return "Do more in each event, or use the cores for independent replications.";
    default:
      return "Divide the busiest LPs, or give every part of the model work throughout the run.";
  }
}

// Those that need no change to the model's code.
std::string better_settings(const ScalingForecast& forecast, const Explanation& figures,
                            const ScalingModel& model) {
  std::string text;
  const auto advise = [&](const WhatIf& change, const std::string& action) {
    const double speedup = std::min(forecast.ceiling, model.speedup(forecast.threads, change));
    if (speedup > worthwhile_gain * forecast.speedup && speedup > 1)
      text += action + " would raise the estimate to " + rounded_words(speedup) + ". ";
  };
  if (const Time least = figures.lookahead.value_or(0); least > model.config().lookahead) {
    advise({.lookahead = least}, "No send to another LP had a delay below " + number_text(least) +
                                     ", and declaring that as the lookahead (--lookahead " +
                                     number_text(least) + ")");
  }
  if (!figures.lookahead && std::isfinite(figures.time) && figures.time > model.config().lookahead) {
    advise({.lookahead = figures.time},
           "No LP sent an event to another, and declaring a lookahead as long as the run (--lookahead " +
               number_text(figures.time) + ")");
  }
  if (model.has_explicit_placement()) advise({.placement_is_automatic = true}, "Leaving the placement to Weft");
  return text;
}

std::string parallelism_sentence(const Explanation::Scaling& row, const Explanation& figures,
                                 const ScalingModel& model) {
  const std::string parallelism = rounded_words(figures.parallelism);
  std::string text = "The model's parallelism is " + parallelism +
                     ", so no number of threads can make this run " +
                     (parallelism == "1" ? "faster." : "more than " + parallelism + " times as fast.");
  const Bottleneck cause = model.cause_of_critical_path();
  if (figures.parallelism < figures.scaling.back().threads && cause != row.bottleneck)
    text += " That limit comes from " + description_of(cause, 0, figures, model.config()) + ".";
  return text;
}

}  // namespace

std::string advice_for(const ScalingForecast& forecast, const Explanation& figures, const ScalingModel& model) {
  if (forecast.bottleneck == Bottleneck::none) return "";
  const std::string settings = better_settings(forecast, figures, model);
  return "The bottleneck is " +
         description_of(forecast.bottleneck, forecast.crossing, figures, model.config()) + ". " + settings +
         remedy_for(forecast.bottleneck);
}

std::string verdict_on(const Explanation::Scaling& row, const Explanation& figures, const ScalingModel& model) {
  std::string text = parallelism_sentence(row, figures, model) + " On " + std::to_string(row.threads) +
                     " threads the ceiling is " + rounded_words(row.ceiling) +
                     ", and the estimated speed-up is " + rounded_words(row.estimate) + ". " +
                     (row.advice.empty() ? "Nothing in the model stands in the way." : row.advice);
  if (figures.work_seconds < shortest_telling_run) {
    text += " This run took only " + seconds_words(figures.work_seconds) +
            ", which is too short to repay threads or to be timed well: explain a longer one.";
  }
  return text;
}

}  // namespace weft::detail
