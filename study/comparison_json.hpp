// What `weft report --json` prints for several studies. docs/studies.md describes the format.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "comparison.hpp"

namespace weft::detail {

/// `checks` is empty, or has one for each study except the first. Each row of `differences`, after the header,
/// is a name followed by its value in each study.
std::string comparison_json(std::span<const StoredStudy> studies, const StudyComparison& comparison,
                            std::span<const SlowdownCheck> checks,
                            const std::vector<std::vector<std::string>>& differences);

}  // namespace weft::detail
