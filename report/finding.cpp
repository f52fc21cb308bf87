#include "finding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "html/text.hpp"
#include "plot.hpp"
#include "time_shares.hpp"

namespace weft::detail {
namespace {

constexpr double good_efficiency = 0.8;
constexpr double notable_imbalance = 1.25;

std::string idleness_cause(const StudyPoint& point, const Result& run) {
  const auto busiest = std::ranges::max_element(run.workers, {}, &WorkerResult::committed_events);
  const double imbalance = ratio_of(static_cast<double>(busiest->committed_events * run.workers.size()),
                                    static_cast<double>(run.committed_events));
  if (imbalance > notable_imbalance) {
    return fmt::format("The busiest worker has {} times the mean number of events: try another --placement.",
                       figure_text(imbalance));
  }
  if (!uses_time_warp(point.settings.config.sync))
    return "They are blocked until their neighbours catch up: a longer lookahead would free them.";
  return fmt::format("The load is even, so they are throttled, or have too few events that can run at once{}.",
                     point.settings.config.virtual_machine
                         ? ""
                         : ", or wait for a worker whose core another program has taken");
}

// The parallel efficiency is the share of the workers' time that a sequential run would also need. The rest is
// loss.
std::string greatest_loss(const StudyPoint& point, const Result& run) {
  TimeShares losses = time_shares(run.workers);
  losses[0] = std::max(0.0, losses[0] - point.efficiency);
  const auto* const greatest = std::ranges::max_element(losses);
  const std::string share = percent_text(*greatest) + " of the workers' time";
  switch (greatest - losses.data()) {
    case 0:
      return fmt::format(
          "the cost of an event, which is higher than in the sequential run. The excess, from saving states{}, "
          "takes {}.",
          point.settings.config.virtual_machine ? "" : " and sharing caches and memory", share);
    case 1:
      return fmt::format("rollback, which takes {}; {} of the events handled are undone.", share,
                         percent_text(ratio_of(static_cast<double>(run.rolled_back_events),
                                               static_cast<double>(run.processed_events))));
    case 2:
      return fmt::format(
          "synchronisation (GVT, null messages or barriers, and fossil collection), which takes {}.", share);
    case 3:
      return fmt::format("communication, which takes {}, with {} messages between workers for each event.",
                         share,
                         figure_text(ratio_of(static_cast<double>(run.remote_messages),
                                              static_cast<double>(run.committed_events))));
    default:
      return fmt::format("waiting, which takes {}. {}", share, idleness_cause(point, run));
  }
}

// A sentence. `might_scale` is false if the study shows that more threads do not help.
std::string measured_limit_of(const StudyResults& study, const StudyPoint& point, bool might_scale) {
  const unsigned threads = point.settings.config.threads;
  if (point.is_oversubscribed)
    return "Its limit is the core count: it has more threads than cores, so they take turns.";
  if (point.efficiency >= good_efficiency) {
    const std::string share =
        fmt::format("Each thread still gives {} of the sequential rate.", percent_text(point.efficiency));
    if (!study.predicted && threads >= study.machine.usable_cores)
      return "Its limit is the core count. " + share;
    return might_scale ? "Its limit is the number of threads. " + share : share;
  }
  if (!point.profile || time_shares(point.profile->workers) == TimeShares{})
    return "Its limit is not known, because no run of it was profiled.";
  return "Its limit is " + greatest_loss(point, *point.profile);
}

// Where the model itself is the limit, the time that the workers lose is only a symptom.
std::string limit_of(const StudyResults& study, const StudyPoint& point, bool might_scale) {
  const std::string advice = advice_on(point);
  if (advice.empty()) return measured_limit_of(study, point, might_scale);
  const bool is_model_limited = point.limit->is_inherent() && !point.is_oversubscribed;
  return is_model_limited ? advice : measured_limit_of(study, point, might_scale) + " " + advice;
}

std::string headline_of(const StudyResults& study, const StudyPoint& best) {
  const std::string figures = fmt::format("{}, with a {}speed-up of {} at {} events/s",
                                          setting_text(study, best), study.predicted ? "predicted " : "",
                                          figure_text(best.speedup), figure_text(best.median_rate));
  return best.speedup > 1 ? fmt::format("The best setting is {}.", figures)
                          : fmt::format("No setting beats the sequential run. The nearest is {}.", figures);
}

bool is_within_spread(const StudyResults& study, const StudyPoint& best) {
  return std::ranges::any_of(study.points, [&](const StudyPoint& other) {
    return &other != &best && other.base == best.base && other.median_rate <= best.median_rate &&
           !has_clear_lead(study, best, other);
  });
}

}  // namespace

std::string disturbance_text(const StudyResults& study) {
  double seconds = 0;
  Noise lost;
  for (const StudyRun& run : study.runs) {
    if (!study.points[run.point].is_disturbed) continue;
    seconds += run.result.wall_seconds;
    lost.run_delay += run.noise.run_delay;
    lost.steal += run.noise.steal;
  }
  return fmt::format(
      "{} took {} of the time of a worker in {} of the {} settings. Measure again with --fresh when the "
      "machine is idle.",
      lost.steal > lost.run_delay ? "The hypervisor" : "Other programs",
      percent_text(ratio_of(lost.lost(), seconds)),
      std::ranges::count(study.points, true, &StudyPoint::is_disturbed), study.points.size());
}

std::string advice_on(const StudyPoint& point) {
  if (!point.limit || point.limit->advice.empty() || point.efficiency >= good_efficiency) return "";
  return fmt::format("On {} threads, the model allows a speed-up of at most {}. {}",
                     point.settings.config.threads, figure_text(point.limit->ceiling), point.limit->advice);
}

Finding finding_of(const StudyResults& study) {
  if (is_disturbed(study))
    return {"The runs were disturbed, so no conclusion can be drawn from them.", {disturbance_text(study)}};
  const StudyPoint* best = best_point(study);
  if (best == nullptr) return {"There is no speed-up to report: that needs a sequential run and one other."};
  const StudyPoint& widest = widest_point(study, *best);
  const bool has_wider = widest.settings.config.threads > best->settings.config.threads;
  Finding finding{headline_of(study, *best), {limit_of(study, *best, !has_wider)}};
  if (has_wider) {
    finding.details.push_back(fmt::format("More threads do not help: {} has a speed-up of {}. {}",
                                          setting_text(study, widest), figure_text(widest.speedup),
                                          limit_of(study, widest, false)));
  }
  if (best->weak_efficiency > 0) {
    finding.details.push_back(
        fmt::format("Its weak-scaling efficiency is {}.", percent_text(best->weak_efficiency)));
  }
  const StudyPoint& recommended = recommended_point(study, *best);
  if (study.predicted || &recommended != best) {
    finding.details.push_back(
        fmt::format("Recommended: {}. No setting is more than 5% faster, and no setting that is as close to "
                    "the best uses fewer threads.",
                    setting_text(study, recommended)));
  }
  if (is_within_spread(study, *best))
    finding.details.emplace_back("Its lead over another setting is within the noise of their runs.");
  return finding;
}

const StudyPoint& widest_point(const StudyResults& study, const StudyPoint& best) {
  const auto rank = [&](const StudyPoint& point) {
    const unsigned threads = point.settings.config.threads;
    return std::tuple(threads > best.settings.config.threads && !point.is_oversubscribed, threads,
                      point.speedup);
  };
  const StudyPoint* widest = &best;
  for (const StudyPoint& point : study.points) {
    if (point.base == best.base && !point.is_base && point.speedup > 0 && rank(point) > rank(*widest))
      widest = &point;
  }
  return *widest;
}

}  // namespace weft::detail
