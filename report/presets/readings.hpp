// Options as they are typed, and the figures that an experiment reads off a sweep by them.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "../../study/sweep.hpp"
#include "../quantities.hpp"
#include "sample.hpp"

namespace weft::detail {

/// From "--lps 256 --threads 2,4".
std::vector<Axis> axes_in(const std::string& options);

/// The model's defaults, changed by `options`, which have one value each.
Settings settings_from(const ModelDescription& model, const std::string& options);

/// Whether `value` differs from `target` by no more than `tolerance`. False if it is not a number.
bool is_within(double value, double target, double tolerance);

/// What `read` gives for each of `runs`.
Sample sample_of(const std::vector<Result>& runs, const std::function<double(const Result&)>& read);

/// A finished sweep. Its quantities refer to it, so it stays where it is.
class Readings {
 public:
  explicit Readings(StudyResults results);
  Readings(const Readings&) = delete;
  Readings& operator=(const Readings&) = delete;

  /// From the runs of the first setting that has these values of the varied options.
  [[nodiscard]] Sample at(const std::string& options, const Quantity& quantity) const;
  /// For all such settings, in the order of the sweep.
  [[nodiscard]] std::vector<Sample> along(const std::string& options, const Quantity& quantity) const;

  /// Against `axis`, or what `StudyPlot` chooses.
  [[nodiscard]] LineChart chart(Quantity quantity, const std::string& axis = {}) const;

  const StudyResults study;
  const Quantities of{study};
};

}  // namespace weft::detail
