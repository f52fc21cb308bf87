#include "verdict.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weft::detail {
namespace {

constexpr const char* no_spread = "one run shows no spread";

Verdict judge_spread(const Sample& sample, bool is_all_inside, bool is_all_outside) {
  if (std::isnan(sample.median())) return cannot_tell("some run gave no figure");
  if (sample.values.size() < 2) return cannot_tell(no_spread);
  if (is_all_inside || is_all_outside) return is_all_inside;
  return cannot_tell("the difference lies within the spread over seeds and repeats");
}

}  // namespace

Verdict cannot_tell(std::string reason) {
  Verdict verdict;
  verdict.kind = Verdict::Kind::cannot_tell;
  verdict.reason = std::move(reason);
  return verdict;
}

Verdict is_above(const Sample& sample, double bound) {
  return judge_spread(sample, sample.least() > bound, sample.greatest() <= bound);
}

Verdict is_below(const Sample& sample, double bound) { return is_above(-1 * sample, -bound); }

Verdict is_between(const Sample& sample, double low, double high) {
  const double spread = sample.greatest() - sample.least();
  const double miss = std::max(low - sample.greatest(), sample.least() - high);
  if (miss > 0 && spread > high - low && spread > miss)
    return cannot_tell("the runs differ from each other by more than they miss the criterion");
  return judge_spread(sample, sample.least() >= low && sample.greatest() <= high, miss > 0);
}

Verdict exceeds(const Sample& sample, const Sample& other) {
  const Sample gaps{{sample.least() - other.greatest(), sample.greatest() - other.least()}};
  if (sample.values.size() < 2 || other.values.size() < 2) return cannot_tell(no_spread);
  return judge_spread(gaps, gaps.least() > 0, gaps.greatest() < 0);
}

Verdict all_hold(const std::vector<Verdict>& parts) {
  for (const Verdict::Kind kind : {Verdict::Kind::did_not_hold, Verdict::Kind::cannot_tell}) {
    if (const auto part = std::ranges::find(parts, kind, &Verdict::kind); part != parts.end()) return *part;
  }
  return true;
}

Verdict whatever_the(const std::string& unknown, const std::vector<Verdict>& verdicts) {
  const Verdict& first = verdicts.at(0);
  if (std::ranges::all_of(verdicts, [&](const Verdict& each) { return each.kind == first.kind; })) return first;
  return cannot_tell("the verdict changes with the " + unknown + ", which the paper does not give");
}

}  // namespace weft::detail
