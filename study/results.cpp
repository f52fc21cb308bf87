#include "results.hpp"

#include <algorithm>

namespace weft::detail {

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
    const double base_rate = study.points.at(point.base).median_rate;
    point.speedup = base_rate > 0 ? point.median_rate / base_rate : 0;
    point.efficiency = point.speedup / std::max(1U, point.settings.config.threads);
  }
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
