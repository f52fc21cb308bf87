// Compares stored studies, setting by setting.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "stored_study.hpp"

namespace weft::detail {

/// How a setting did in one study, against the first study.
enum class Change { faster, slower, within_spread, no_spread, other_events };

struct ComparedPoint {
  std::size_t study = 0;
  std::size_t point = 0;  ///< An index into that study's points.
  /// Empty for the first study, or if the first study lacks the setting.
  std::optional<Change> change{};
  double ratio = 0;  ///< The ratio of the median rates, if `change` is set.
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
};

/// Points without runs are left out. A change exceeds the spread if the runs of the two do not overlap, and
/// their medians are further apart than the slowest and the fastest run of either.
StudyComparison compare_studies(std::span<const StoredStudy> studies);

}  // namespace weft::detail
