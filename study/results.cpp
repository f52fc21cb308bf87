#include "results.hpp"

#include <algorithm>
#include <cmath>

namespace weft::detail {
namespace {

// In the order in which they were measured.
std::vector<double> rates_of(const StudyResults& study, const StudyPoint& point) {
  std::vector<std::size_t> runs = point.runs;
  std::ranges::sort(runs);
  std::vector<double> rates;
  rates.reserve(runs.size());
  for (const std::size_t run : runs) rates.push_back(study.runs[run].result.event_rate);
  return rates;
}

}  // namespace

Settings settings_of_run(const StudyResults& study, const StudyRun& run) {
  Settings settings = study.points.at(run.point).settings;
  settings.config.seed += run.repeat % study.seeds;
  return settings;
}

void summarise(StudyResults& study) {
  for (StudyPoint& point : study.points) point.runs.clear();
  for (std::size_t run = 0; run < study.runs.size(); ++run)
    study.points.at(study.runs[run].point).runs.push_back(run);

  const auto rate_of = [&](std::size_t run) { return study.runs[run].result.event_rate; };
  for (StudyPoint& point : study.points) {
    if (point.runs.empty()) continue;
    std::ranges::sort(point.runs, {}, rate_of);
    const std::size_t count = point.runs.size();
    point.min_rate = rate_of(point.runs.front());
    point.max_rate = rate_of(point.runs.back());
    point.median_rate = (rate_of(point.runs[(count - 1) / 2]) + rate_of(point.runs[count / 2])) / 2;
    point.mean_rate = mean_rate(rates_of(study, point));
    const double base_rate = study.points.at(point.base).median_rate;
    point.speedup = base_rate > 0 ? point.median_rate / base_rate : 0;
    point.efficiency = point.speedup / std::max(1U, point.settings.config.threads);
    const double unit_rate = point.unit_base ? study.points.at(*point.unit_base).median_rate : 0;
    if (unit_rate > 0) point.weak_efficiency = point.median_rate / point.settings.config.threads / unit_rate;
  }
}

void mark_disturbed_points(StudyResults& study) {
  constexpr double tolerated_share = 0.05;
  // The kernel counts steal time in hundredths of a second, and starting a thread also takes a moment.
  constexpr double least_lost_seconds = 0.025;
  for (StudyPoint& point : study.points) {
    std::size_t delayed_runs = 0;
    double lost_seconds = 0;
    for (const std::size_t index : point.runs) {
      const StudyRun& run = study.runs[index];
      if (run.noise.lost() > tolerated_share * run.result.wall_seconds) ++delayed_runs;
      lost_seconds += run.noise.lost();
    }
    point.is_disturbed =
        !point.is_oversubscribed && 2 * delayed_runs >= point.runs.size() && lost_seconds >= least_lost_seconds;
  }
}

bool is_disturbed(const StudyResults& study) {
  return std::ranges::any_of(study.points, &StudyPoint::is_disturbed);
}

std::vector<double> rates_by_round(const StudyResults& study, std::span<const std::size_t> points) {
  std::vector<double> means;
  for (const std::size_t& point : points) {
    const std::vector<double> rates = rates_of(study, study.points[point]);
    means.resize(&point == points.data() ? rates.size() : std::min(means.size(), rates.size()), 1);
    for (std::size_t round = 0; round < means.size(); ++round)
      means[round] *= std::pow(rates[round], 1 / static_cast<double>(points.size()));
  }
  return means;
}

bool has_precision(const StudyResults& study, double precision) {
  return std::ranges::all_of(
      study.points, [&](const StudyPoint& point) { return point.mean_rate.relative_width() <= precision; });
}

bool has_clear_lead(const StudyResults& study, const StudyPoint& point, const StudyPoint& other) {
  const Interval ratio = rate_ratio(rates_of(study, other), rates_of(study, point));
  return !ratio.has_bounds() || ratio.low > 1;
}

const StudyRun& median_run(const StudyResults& study, const StudyPoint& point) {
  return study.runs.at(point.runs.at((point.runs.size() - 1) / 2));
}

const StudyPoint* best_point(const StudyResults& study, std::optional<std::size_t> base) {
  const StudyPoint* best = nullptr;
  for (const StudyPoint& point : study.points) {
    if (point.is_base || point.base != base.value_or(point.base)) continue;
    if (point.speedup > (best != nullptr ? best->speedup : 0)) best = &point;
  }
  return best;
}

const StudyPoint& recommended_point(const StudyResults& study, const StudyPoint& best) {
  constexpr double near_enough = 0.95;
  const auto cost = [](const StudyPoint& point) {
    return std::pair(point.settings.config.threads, -point.speedup);
  };
  const StudyPoint* chosen = &best;
  for (const StudyPoint& point : study.points) {
    if (point.base == best.base && point.speedup >= near_enough * best.speedup && cost(point) < cost(*chosen))
      chosen = &point;
  }
  return *chosen;
}

std::string setting_text(const StudyResults& study, const StudyPoint& point) {
  std::string text;
  if (point.is_base) {
    text = " --sync sequential";
  } else if (std::ranges::count(study.varied, "threads") == 0) {
    text = " --threads " + std::to_string(point.settings.config.threads);
  }
  for (std::size_t axis = 0; axis < study.varied.size(); ++axis) {
    const std::string& name = study.varied[axis];
    const std::string& value = point.values.at(axis);
    if (value.empty() || (point.is_base && (name == "threads" || name == "sync"))) continue;
    const bool is_flag = value == "true" || value == "false";
    text.append(" --").append(name).append(is_flag ? "=" : " ").append(value);
  }
  return text.substr(1);
}

}  // namespace weft::detail
