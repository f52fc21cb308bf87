// Compares stored studies, as a whole and setting by setting.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "stored_study.hpp"

namespace weft::detail {

/// How a study did against the first study. With one of the last three, no conclusion can be drawn.
enum class Change { faster, slower, within_spread, no_spread, other_events, disturbed };

/// The event rates of the same thing in the first study and in another, one for each round.
struct Contrast {
  std::vector<double> first;
  std::vector<double> other;
  Interval ratio;
  Change change;

  [[nodiscard]] bool is_conclusive() const { return change <= Change::within_spread; }
};

/// A figure that sums up several settings.
struct OverallContrast {
  std::string key;    ///< In the JSON.
  std::string title;  ///< For people.
  Contrast contrast;
};

struct ComparedPoint {
  std::size_t study = 0;
  std::size_t point = 0;  ///< An index into that study's points.
  /// Empty for the first study, or if the first study lacks the setting.
  std::optional<Contrast> contrast{};
};

struct ComparedSetting {
  /// One for each of `StudyComparison::varied`. A base has "" for those that do not define its workload.
  std::vector<std::string> values;
  bool is_base = false;
  std::vector<ComparedPoint> points{};
};

struct FixedOption {
  std::string name;
  std::vector<std::string> values;  ///< In each study.
};

struct StudyComparison {
  std::vector<std::string> varied;  ///< The threads, and what any of the studies varies.
  std::vector<ComparedSetting> settings{};
  std::vector<FixedOption> differences{};  ///< The other options, where the studies differ in them.
  /// For each study: its best settings against those of the first, then one thread against one, and then all
  /// the shared settings. Each covers the workloads that both ran. Two benchmarks begin with their scores.
  /// Empty for the first study.
  std::vector<std::vector<OverallContrast>> overall{};

  /// Such as "--threads 4 --gvt fa".
  [[nodiscard]] std::string name_of(const ComparedSetting& setting) const;
};

/// Points without runs are left out. A study is faster or slower if the interval of the ratio excludes 1.
/// Throws `ConfigError` for benchmarks with different versions of the workloads.
StudyComparison compare_studies(std::span<const StoredStudy> studies);

struct Slowdown {
  std::string name;  ///< Of a setting or an overall figure.
  Interval ratio;
};

struct SlowdownCheck {
  std::vector<Slowdown> slowdowns{};
  std::size_t tested = 0;     ///< How many figures could be tested.
  std::size_t disturbed = 0;  ///< How many were left out because other programs disturbed their runs.
};

/// Finds the figures of `study` whose rate is below the first study's by more than `tolerance`, such as 0.05.
/// The intervals are widened for the number of figures (Bonferroni). So if no figure is really that much
/// slower, the chance of finding any is at most 5%.
SlowdownCheck check_for_slowdowns(const StudyComparison& comparison, std::size_t study, double tolerance);

}  // namespace weft::detail
