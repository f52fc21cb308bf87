// Whether a claim held. It did if every seed and repeat meets its criterion, and did not if none does.
#pragma once

#include <string>
#include <vector>

#include "sample.hpp"

namespace weft::detail {

struct Verdict {
  enum class Kind { held, did_not_hold, cannot_tell };

  /// From a fact that has no spread, such as whether two checksums agree.
  Verdict(bool held = false) : kind(held ? Kind::held : Kind::did_not_hold) {}

  Kind kind;
  std::string reason{};  ///< Why one cannot tell.
};

/// For an experiment that could not have come out otherwise, or that cannot reach the claim. `reason`
/// completes "One cannot tell, because ...".
Verdict cannot_tell(std::string reason);

// One cannot tell if the spread reaches across a bound, if there is only one value, or if any is not a number.
Verdict is_above(const Sample& sample, double bound);
Verdict is_below(const Sample& sample, double bound);
/// The bounds are included.
Verdict is_between(const Sample& sample, double low, double high);

/// Whether all of `sample` lies above all of `other`. One cannot tell if their spreads overlap.
Verdict exceeds(const Sample& sample, const Sample& other);

/// It did not hold if any part did not. Otherwise one cannot tell if that is so of any part.
Verdict all_hold(const std::vector<Verdict>& parts);

/// For one claim, judged at several values of something that its paper leaves open. One cannot tell unless they
/// agree.
Verdict whatever_the(const std::string& unknown, const std::vector<Verdict>& verdicts);

}  // namespace weft::detail
