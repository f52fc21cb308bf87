// The report that compares stored studies.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "../study/stored_study.hpp"

namespace weft::detail {

struct ComparisonReport {
  std::string html;
  /// A sentence on each study but the first. Of what the files hold, it has only figures.
  std::vector<std::string> findings;
};

/// Each of `studies` is compared with the first.
ComparisonReport comparison_report(std::span<const StoredStudy> studies);

}  // namespace weft::detail
