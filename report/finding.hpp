// What a study found, in words: the best setting, its speed-up, and what limits it.
#pragma once

#include <string>
#include <vector>

#include "../study/results.hpp"

namespace weft::detail {

struct Finding {
  std::string headline;
  std::vector<std::string> details{};
};

Finding finding_of(const StudyResults& study);

/// Among the finished points with the same base as `best`, the fastest of those with the most threads. A point
/// with more threads than cores is chosen only if no other has more threads than `best`.
const StudyPoint& widest_point(const StudyResults& study, const StudyPoint& best);

}  // namespace weft::detail
