#include "comparison.hpp"

#include <algorithm>
#include <vector>

#include "../../runtime/replications.hpp"

namespace weft::detail::petri {
namespace {

double seconds_in(const Fields& metrics) {
  return std::get<double>(std::ranges::find(metrics, "seconds", &Field::key)->value);
}

double seconds_of_run(const Evaluation& evaluation, std::size_t run) {
  return seconds_in(evaluation.replications ? evaluation.replications->runs[run].results : evaluation.metrics);
}

}  // namespace

std::optional<Estimate> time_change(const Evaluation& setting, const Evaluation& base) {
  std::vector<Replication> pairs;
  for (std::size_t run = 0; run < std::min(setting.run_ends.size(), base.run_ends.size()); ++run) {
    if (setting.run_ends[run] != RunEnd::end_time || base.run_ends[run] != RunEnd::end_time) continue;
    const double base_seconds = seconds_of_run(base, run);
    if (base_seconds > 0) pairs.push_back({run, {{"change", seconds_of_run(setting, run) / base_seconds - 1}}});
  }
  if (pairs.empty()) return std::nullopt;
  return estimates_of(pairs).at("change");
}

std::optional<Fastest> fastest_of(std::span<const Evaluation> settings) {
  std::vector<std::size_t> finished;
  for (std::size_t index = 0; index < settings.size(); ++index) {
    if (settings[index].end == RunEnd::end_time) finished.push_back(index);
  }
  if (finished.empty()) return std::nullopt;
  const std::size_t best =
      std::ranges::min(finished, {}, [&](std::size_t index) { return seconds_in(settings[index].metrics); });
  const auto is_slower = [&](std::size_t index) {
    const std::optional<Estimate> change = time_change(settings[index], settings[best]);
    return index == best || (change && change->count > 1 && change->low > 0);
  };
  return Fastest{best, std::ranges::all_of(finished, is_slower)};
}

}  // namespace weft::detail::petri
