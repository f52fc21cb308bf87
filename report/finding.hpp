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

/// Of the finished points with the base of `best`, the fastest of those with the most threads. One with more
/// threads than cores is chosen only if no other is wider than `best`.
const StudyPoint& widest_point(const StudyResults& study, const StudyPoint& best);

}  // namespace weft::detail
