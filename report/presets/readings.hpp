// Parses options in command-line form, and uses them to look up figures in the results of a sweep.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "../../study/sweep.hpp"
#include "../quantities.hpp"
#include "sample.hpp"

namespace weft::detail {

/// Parses text such as "--lps 256 --threads 2,4".
std::vector<Axis> axes_in(const std::string& options);

/// The model's defaults, changed by `options`, which have one value each.
Settings settings_from(const ModelDescription& model, const std::string& options);

/// Whether `value` differs from `target` by no more than `tolerance`. False if it is not a number.
bool is_within(double value, double target, double tolerance);

/// What `read` gives for each of `runs`.
Sample sample_of(const std::vector<Result>& runs, const std::function<double(const Result&)>& read);

/// Makes each event take a random time between 0 and twice its cost. With equal costs the workers would stay in
/// lockstep. The seed and the virtual machine of `config` must already be set.
void vary_event_costs(Config& config);

/// A finished sweep. It cannot be copied or moved, because its quantities refer to it.
class Readings {
 public:
  explicit Readings(StudyResults results);
  Readings(const Readings&) = delete;
  Readings& operator=(const Readings&) = delete;

  /// The quantity's value in each run of the first setting that matches `options`.
  [[nodiscard]] Sample at(const std::string& options, const Quantity& quantity) const;
  /// The same for every setting that matches, in the order of the sweep.
  [[nodiscard]] std::vector<Sample> along(const std::string& options, const Quantity& quantity) const;

  /// Plots the quantity against `axis`. If that is empty, `StudyPlot` chooses an axis.
  [[nodiscard]] LineChart chart(Quantity quantity, const std::string& axis = {}) const;

  const StudyResults study;
  const Quantities of{study};
};

}  // namespace weft::detail
