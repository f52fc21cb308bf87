// The settings that lists of option values stand for, and the input files that those settings read.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "../catalog/model.hpp"
#include "sweep.hpp"

namespace weft::detail {

/// The options of a sweep. One with a single value holds for every setting, and the others are varied.
class Factors {
 public:
  /// `remedy` ends the complaint about a value that is listed twice.
  Factors(std::vector<Option> options, Settings common, std::string remedy);

  /// Throws `ConfigError` for a bad value, and for an option or a value that is given twice.
  void add(const Axis& axis);
  /// Adds a varied option that makes no more combinations, since its value follows from the other options.
  /// `rule` says how, for `fields`. Throws `ConfigError` if the option has been added before.
  void add_dependent(const std::string& option, std::string rule,
                     std::function<std::string(const Settings&)> value);

  [[nodiscard]] const std::vector<Option>& options() const { return options_; }
  [[nodiscard]] const std::vector<Axis>& varied() const { return varied_; }
  [[nodiscard]] std::vector<std::string> varied_names() const;
  /// The defaults, with each option that has a single value.
  [[nodiscard]] Settings& common() { return common_; }

  /// How many combinations there are. It may be too large for a whole number.
  [[nodiscard]] double count() const;
  /// Each has a value for each varied option. The last option varies fastest.
  [[nodiscard]] std::vector<std::vector<std::string>> combinations() const;
  /// An empty value leaves its option as it is in `common`.
  [[nodiscard]] Settings settings_for(const std::vector<std::string>& values) const;

  /// The value or the list of values of each option, under its name with the two hyphens.
  [[nodiscard]] Fields fields() const;

 private:
  std::vector<Option> options_;
  Settings common_;
  std::string remedy_;
  std::set<std::string> named_;
  std::vector<Axis> varied_;
  std::map<std::size_t, std::function<std::string(const Settings&)>> dependent_;  // By index into `varied_`.
};

/// Reads each input of a model once, however many settings use it.
class InputCache {
 public:
  explicit InputCache(const ModelDescription& model);

  /// Throws `ConfigError`.
  const SimulationFactory& factory_for(const Settings& settings);
  /// The `file_stamp` of each file that has been read.
  [[nodiscard]] const List& stamps() const { return stamps_; }

 private:
  const ModelDescription& model_;
  std::vector<Option> input_options_;  // They decide what is read from files.
  std::map<std::string, SimulationFactory> factories_;
  List stamps_;
};

/// Equal for two settings if each of `options` is.
std::string key_of(const std::vector<Option>& options, const Settings& settings);

/// Changes when the file does. Empty for a pipe, or anything else that is not a regular file.
std::string file_stamp(const std::string& name);

/// The `file_stamp` of the program, or of the shared library if Weft is part of one, such as a Python module.
std::string build_stamp();

}  // namespace weft::detail
