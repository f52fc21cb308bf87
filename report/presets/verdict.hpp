// The verdict on a claim. The claim held if every seed and repeat meets its criterion, and did not hold if none
// does.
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

/// For an experiment whose outcome is predetermined, or that cannot test the claim. `reason` completes "One
/// cannot tell, because ...".
Verdict cannot_tell(std::string reason);

// The verdict is `cannot_tell` if the values lie on both sides of a bound, if there is only one, or if any is
// NaN.
Verdict is_above(const Sample& sample, double bound);
Verdict is_below(const Sample& sample, double bound);
/// The bounds are included. A spread that is wider than the bounds could never have fitted between them, so it
/// refutes the claim only if it misses them by more than its own width.
Verdict is_between(const Sample& sample, double low, double high);

/// Whether all of `sample` lies above all of `other`. One cannot tell if their spreads overlap.
Verdict exceeds(const Sample& sample, const Sample& other);

/// `did_not_hold` if any part did not hold. Otherwise `cannot_tell` if that is the verdict of any part.
Verdict all_hold(const std::vector<Verdict>& parts);

/// Combines the verdicts on one claim for several values of a parameter that the paper does not give. The
/// result is `cannot_tell` unless they all agree.
Verdict whatever_the(const std::string& unknown, const std::vector<Verdict>& verdicts);

}  // namespace weft::detail
