// The results of an experiment's runs, in memory and as entries of its journal.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "../formats/json/value.hpp"

namespace weft::detail {

/// The names of a run's results, each of which is a single value, such as "wait.mean".
class ResultNames {
 public:
  /// Returns the name's position. A new name goes last.
  std::size_t add(const std::string& name);

  [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const;
  [[nodiscard]] const std::vector<std::string>& list() const { return list_; }

 private:
  std::vector<std::string> list_;
  std::map<std::string, std::size_t> positions_;
};

struct RunId {
  std::size_t setting = 0;
  std::size_t replication = 0;

  friend auto operator<=>(const RunId&, const RunId&) = default;
};

struct RunResults {
  std::shared_ptr<const ResultNames> names;  ///< Runs with the same names share them.
  List values{};                             ///< At the end of the run: a number, a text or null for each name.
  /// For each sample, a number for each name. It is NaN if the result was not a number.
  std::vector<std::vector<double>> samples{};

  /// Null if there is no such result.
  [[nodiscard]] const Value& value(const std::string& name) const;
  /// The result at `position` in `names`, at the time of a sample. A run that has ended keeps its last values.
  [[nodiscard]] double sampled(std::optional<std::size_t> position, std::size_t sample) const;
};

/// NaN unless `value` is a number.
double number_in(const Value& value);

class RunTable {
 public:
  explicit RunTable(std::size_t settings) : runs_(settings), latest_names_(settings) {}

  /// Null unless the run has finished.
  [[nodiscard]] const RunResults* find(RunId run) const;
  /// The setting's finished run with the lowest number.
  [[nodiscard]] std::optional<RunId> first_of(std::size_t setting) const;
  /// The names of the setting's run that was added last. Null if there is none.
  [[nodiscard]] const std::shared_ptr<const ResultNames>& latest_names(std::size_t setting) const {
    return latest_names_[setting];
  }

  void add(RunId run, RunResults results);

  /// The journal's entry for a run that is about to be added. It lists the names only if they are not the
  /// `latest_names`.
  [[nodiscard]] Value entry_for(RunId run, const RunResults& results) const;
  /// Adds the run of such an entry. Throws `ConfigError` if the entry is invalid.
  void add_entry(const Value& value);

 private:
  [[nodiscard]] bool has_latest_names(std::size_t setting, const RunResults& results) const;

  std::vector<std::map<std::size_t, RunResults>> runs_;  // For each setting, by replication.
  std::vector<std::shared_ptr<const ResultNames>> latest_names_;
};

}  // namespace weft::detail
