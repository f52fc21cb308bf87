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

/// It names no best setting if the study was disturbed.
Finding finding_of(const StudyResults& study);

/// The ceiling, the bottleneck and the remedy from the explanation of its workload. Empty if that found no
/// bottleneck, or if `point` scales well despite it.
std::string advice_on(const StudyPoint& point);

/// For a disturbed study: how much time was lost, to what, and what to do.
std::string disturbance_text(const StudyResults& study);

/// Among the finished points with the same base as `best`, the fastest of those with the most threads. A point
/// with more threads than cores is chosen only if no other has more threads than `best`.
const StudyPoint& widest_point(const StudyResults& study, const StudyPoint& best);

}  // namespace weft::detail
