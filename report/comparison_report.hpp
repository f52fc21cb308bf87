// The report that compares stored studies.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "../study/stored_study.hpp"

namespace weft::detail {

struct ComparisonReport {
  std::string html;
  /// A sentence about each study except the first. The only data from the files in it are numbers.
  std::vector<std::string> findings;
};

/// Each of `studies` is compared with the first.
ComparisonReport comparison_report(std::span<const StoredStudy> studies);

}  // namespace weft::detail
