#include <algorithm>
#include <stdexcept>
#include <string>

#include "../../base/text.hpp"
#include "sums.hpp"

namespace weft {
namespace {

[[noreturn, gnu::cold]] void reject_time(const char* call, Time now, Time changed) {
  throw std::invalid_argument(std::string("TimeAverage::") + call +
                              ": the time must be finite and not before " + detail::number_text(changed) +
                              ", its last one; it is " + detail::number_text(now));
}

void require_in_order(const char* call, Time now, Time changed) {
  if (!(now >= changed && std::isfinite(now))) reject_time(call, now, changed);
}

}  // namespace

void TimeAverage::set(Time now, double value) {
  require_in_order("set", now, changed_);
  detail::require_finite("TimeAverage::set: the value must be finite", value);
  add_to(area_, (now - changed_) * level_);
  // The initial level of 0 counts towards the maximum only if it has lasted for some time.
  max_ = std::max(max_, now > changed_ ? std::max(level_, value) : value);
  changed_ = now;
  level_ = value;
}

void TimeAverage::reset(Time now) {
  require_in_order("reset", now, changed_);
  start_ = changed_ = now;
  max_ = std::min(max_, level_);  // It stays infinite until a level has been set.
  area_ = {};
}

double TimeAverage::mean(Time now) const {
  require_in_order("mean", now, changed_);
  if (now == start_) return level_;
  detail::Sum area = area_;
  add_to(area, (now - changed_) * level_);
  return total_of(area) / (now - start_);
}

double TimeAverage::max() const { return std::max(max_, level_); }

}  // namespace weft
