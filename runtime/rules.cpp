#include "rules.hpp"

#include <algorithm>
#include <numeric>
#include <span>
#include <stdexcept>
#include <string>
#include <tuple>

#include <weft/api/config.hpp>
#include "../base/text.hpp"
#include "../sched/sync/channels.hpp"

namespace weft::detail {

Rules::Rules(const Config& config)
    : lps_(config.lps),
      plain_delay_(config.links.empty() ? config.lookahead : never),
      lookahead_(config.lookahead),
      stop_delay_(stop_delay_for(config.lookahead, config.links)),
      links_(config.links) {
  if (links_.empty()) return;
  std::ranges::sort(links_, {},
                    [](const Link& link) { return std::tuple(link.from, link.to, link.lookahead); });
  first_links_.resize(std::size_t{lps_} + 1);
  for (const Link& link : links_) ++first_links_[std::size_t{link.from} + 1];
  std::partial_sum(first_links_.begin(), first_links_.end(), first_links_.begin());
}

Time Rules::lookahead_between(LpId from, LpId to) const {
  if (links_.empty()) return lookahead_;
  const std::span own(links_.data() + first_links_[from], links_.data() + first_links_[std::size_t{from} + 1]);
  const auto link = std::ranges::lower_bound(own, to, {}, &Link::to);
  return link != own.end() && link->to == to ? std::max(lookahead_, link->lookahead) : never;
}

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
  const Time lookahead = to == from ? 0 : lookahead_between(from, to);
  if (lookahead == never) reject("the model declares no link from LP " + std::to_string(from) + " to it");
  if (delay < lookahead) {
    reject("that is less than the lookahead of " + number_text(lookahead) +
           "; lengthen the delay or lower the lookahead");
  }
}

void Rules::reject_foreign_timer(LpId owner) {
  throw std::invalid_argument("cancel: the timer belongs to LP " + std::to_string(owner) +
                              ", which alone can cancel it");
}

}  // namespace weft::detail
