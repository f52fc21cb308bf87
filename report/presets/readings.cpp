#include "readings.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <sstream>
#include <utility>

#include <weft/api/random.hpp>

namespace weft::detail {

std::vector<Axis> axes_in(const std::string& options) {
  std::vector<Axis> axes;
  std::istringstream words(options);
  for (std::string name, list; words >> name >> list;) {
    axes.push_back({name.substr(2), {}});
    std::istringstream texts(list);
    for (std::string text; std::getline(texts, text, ',');) axes.back().texts.push_back(text);
  }
  return axes;
}

Settings settings_from(const ModelDescription& model, const std::string& options) {
  const std::vector<Option> table = all_options(model);
  Settings settings = model.defaults;
  for (const Axis& axis : axes_in(options))
    set_option(find_option(table, axis.option), axis.texts.at(0), settings);
  return settings;
}

bool is_within(double value, double target, double tolerance) { return std::abs(value - target) <= tolerance; }

Sample sample_of(const std::vector<Result>& runs, const std::function<double(const Result&)>& read) {
  Sample sample;
  for (const Result& run : runs) sample.values.push_back(read(run));
  return sample;
}

void vary_event_costs(Config& config) {
  config.virtual_machine->event_weight = [random = std::make_shared<Random>(config.seed)](LpId, double) {
    return 2 * random->uniform();
  };
}

Readings::Readings(StudyResults results) : study(std::move(results)) {}

Sample Readings::at(const std::string& options, const Quantity& quantity) const {
  return along(options, quantity).at(0);
}

std::vector<Sample> Readings::along(const std::string& options, const Quantity& quantity) const {
  const std::vector<Axis> wanted = axes_in(options);
  std::vector<Sample> samples;
  for (const StudyPoint& point : study.points) {
    const auto matches = [&](const Axis& axis) {
      return point.values.at(std::ranges::find(study.varied, axis.option) - study.varied.begin()) ==
             axis.texts.at(0);
    };
    if (point.is_base || !std::ranges::all_of(wanted, matches)) continue;
    Sample& sample = samples.emplace_back();
    for (const StudyRun& run : study.runs) {
      if (&study.points[run.point] == &point) sample.values.push_back(quantity.read(run.result, point));
    }
  }
  return samples;
}

LineChart Readings::chart(Quantity quantity, const std::string& axis) const {
  if (study.predicted) quantity.needs_profile = false;  // Every predicted run has a profile.
  return StudyPlot(study, axis).chart(quantity);
}

}  // namespace weft::detail
