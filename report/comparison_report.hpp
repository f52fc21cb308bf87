// The report that compares stored studies.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "../study/stored_study.hpp"
#include "html/page.hpp"

namespace weft::detail {

struct ComparisonReport {
  std::string html;
  /// For each study except the first, a heading and then a sentence about each overall figure.
  std::vector<std::vector<std::string>> findings;
  std::vector<TableRow> settings;  ///< A header, and a row for each setting of each study.
  std::vector<TableRow>
      differences;  ///< A header, and a row for each fact or option in which the studies differ.
};

/// Each of `studies` is compared with the first.
ComparisonReport comparison_report(std::span<const StoredStudy> studies);

}  // namespace weft::detail
