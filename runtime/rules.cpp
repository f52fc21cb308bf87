#include "weft/runtime/rules.hpp"

#include <stdexcept>
#include <string>

#include "weft/runtime/config.hpp"
#include "weft/runtime/text.hpp"

namespace weft::detail {

Rules::Rules(const Config& config) : lps_(config.lps), lookahead_(config.lookahead) {}

void Rules::examine_send(LpId from, LpId to, Time now, Time delay, int priority) const {
  const auto reject = [&](const std::string& why) {
    throw std::invalid_argument("a send to LP " + std::to_string(to) + " with delay " + number_text(delay) +
                                ": " + why);
  };
  if (to >= lps_) reject("the LPs are numbered 0 to " + std::to_string(lps_ - 1));
  if (!(delay >= 0 && delay < never)) reject("a delay must be finite and not negative");
  if (now + delay == never) reject("its time would be infinite");
  if (priority < -128 || priority > 127)
    reject("priority " + std::to_string(priority) + " is not in -128..127");
  if (to != from && delay < lookahead_) {
    reject("that is less than the lookahead of " + number_text(lookahead_) +
           "; lengthen the delay or lower the lookahead");
  }
}

void Rules::reject_foreign_timer(LpId owner) {
  throw std::invalid_argument("cancel: the timer belongs to LP " + std::to_string(owner) +
                              ", which alone can cancel it");
}

}  // namespace weft::detail
