#include "score.hpp"

#include <algorithm>

namespace weft::detail {
namespace {

Interval score_of(const StudyResults& study, const std::vector<std::size_t>& points) {
  std::vector<double> rates = rates_by_round(study, points);
  for (double& rate : rates) rate /= 1000;
  return mean_rate(rates);
}

}  // namespace

std::string cpu_set_of(const StudyPoint& point) {
  return point.settings.cpus.empty() ? "all" : point.settings.cpus;
}

std::vector<ScoredWorkload> scored_workloads(const StudyResults& study) {
  std::vector<ScoredWorkload> workloads;
  for (std::size_t index = 0; index < study.points.size(); ++index) {
    const StudyPoint& point = study.points[index];
    if (point.is_base) {
      workloads.push_back({point.values.empty() ? study.model : point.values.front(), index, {index}});
      continue;
    }
    ScoredWorkload& workload = *std::ranges::find(workloads, point.base, &ScoredWorkload::base);
    if (cpu_set_of(point) != "all" || point.is_oversubscribed) {
      workload.cpu_sets.push_back(index);
    } else if (point.settings.config.threads > 1) {  // With one core, both scores are those of the base.
      workload.curve.push_back(index);
    }
  }
  return workloads;
}

std::vector<std::size_t> all_core_points(const StudyResults& study) {
  std::vector<std::size_t> points;
  for (const ScoredWorkload& workload : scored_workloads(study)) points.push_back(workload.curve.back());
  return points;
}

Scores scores_of(const StudyResults& study) {
  std::vector<std::size_t> bases;
  for (const ScoredWorkload& workload : scored_workloads(study)) bases.push_back(workload.base);
  return {score_of(study, bases), score_of(study, all_core_points(study))};
}

}  // namespace weft::detail
