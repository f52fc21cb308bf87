#include "rules.hpp"

#include <algorithm>
#include <numeric>
#include <span>
#include <stdexcept>
#include <string>
#include <tuple>

#include "../../base/text.hpp"
#include "../../sched/sync/channels.hpp"

namespace weft::detail {
namespace {

// Throws the error for an invalid send. The message is built only then, so valid sends do not pay for it.
struct Refusal {
  const ModelNames& names;
  LpId to;
  const char* measure;
  Time value;

  [[noreturn, gnu::cold, gnu::noinline]] void operator()(const auto& why) const {
    throw std::invalid_argument("a send to " + names.label(to) + measure + number_text(value) + ": " + why());
  }
};

bool is_drift(Time value, Time least) { return value < least && value > least * (1 - 1e-7); }

std::string drift_advice() { return "sums of times drift unless you set resolution (--resolution)"; }

std::string shortfall(Time delay, Time lookahead) {
  return "the lookahead of " + number_text(lookahead) + "; " +
         (delay >= lookahead || is_drift(delay, lookahead) ? drift_advice()
                                                           : "lengthen the delay or lower the lookahead");
}

}  // namespace

std::string too_large_for(const Grid& grid) {
  return "too large to be exact: the resolution allows times up to " + number_text(grid.latest()) +
         ", so choose a coarser one";
}

Rules::Rules(const Config& config, const ModelNames& names)
    : lps_(config.lps),
      plain_delay_(config.links.empty() && config.resolution == 0 ? config.lookahead : never),
      grid_delay_(config.links.empty() && config.resolution > 0 ? config.lookahead : never),
      lookahead_(config.lookahead),
      stop_delay_(stop_delay_for(config.lookahead, config.links)),
      grid_(config.resolution),
      links_(config.links),
      names_(names) {
  if (links_.empty()) return;
  std::ranges::sort(links_, {},
                    [](const Link& link) { return std::tuple(link.from, link.to, link.lookahead); });
  first_links_.resize(std::size_t{lps_} + 1);
  for (const Link& link : links_) ++first_links_[std::size_t{link.from} + 1];
  std::partial_sum(first_links_.begin(), first_links_.end(), first_links_.begin());
}

Stamp Rules::stop_after(const Stamp& event) const {
  return stop_delay_ > 0 ? grid_.reach(event, stop_delay_) : successor(event);
}

Time Rules::lookahead_between(LpId from, LpId to) const {
  if (to == from) return 0;
  if (links_.empty()) return lookahead_;
  const std::span own(links_.data() + first_links_[from], links_.data() + first_links_[std::size_t{from} + 1]);
  const auto link = std::ranges::lower_bound(own, to, {}, &Link::to);
  return link != own.end() && link->to == to ? std::max(lookahead_, link->lookahead) : never;
}

Time Rules::examine_route(LpId from, LpId to, Time time, int priority, const auto& reject) const {
  if (to >= lps_) reject([&] { return "the LPs are numbered 0 to " + std::to_string(lps_ - 1); });
  if (time > grid_.latest())
    reject([&] { return "its time would be " + (grid_.exists() ? too_large_for(grid_) : "infinite"); });
  if (priority < -128 || priority > 127)
    reject([&] { return "priority " + std::to_string(priority) + " is not in -128..127"; });
  const Time lookahead = lookahead_between(from, to);
  if (lookahead == never)
    reject([&] { return "the model declares no link from " + names_.label(from) + " to it"; });
  return lookahead;
}

// These two are fast paths for sends that are clearly valid. Lookaheads are multiples of the resolution, so
// rounding never takes a delay below the lookahead.
Time Rules::examine_delay(LpId from, LpId to, Time now, Time delay, int priority) const {
  if (now + delay < surely_exact_ && is_plain(to, priority) && delay >= lookahead_between(from, to))
      [[likely]] {
    return grid_.exists() ? grid_.time_of_whole(grid_.whole_ticks_in(now) + grid_.whole_ticks_in(delay))
                          : now + delay;
  }
  return examine_delay_fully(from, to, now, delay, priority);
}

Time Rules::examine_time(LpId from, LpId to, Time now, Time time, int priority) const {
  if (time >= now && time < surely_exact_ && is_plain(to, priority)) [[likely]] {
    const Time lookahead = lookahead_between(from, to);
    if (!grid_.exists()) {
      if (time >= now + lookahead) return time + 0.0;
    } else if (const std::int64_t ticks = grid_.whole_ticks_in(time);
               lookahead < never && ticks >= grid_.whole_ticks_in(now) + grid_.whole_ticks_in(lookahead)) {
      return grid_.time_of_whole(ticks);
    }
  }
  return examine_time_fully(from, to, now, time, priority);
}

[[gnu::noinline]] Time Rules::examine_delay_fully(LpId from, LpId to, Time now, Time delay,
                                                  int priority) const {
  const Refusal reject{names_, to, " with delay ", delay};
  const Time rounded = grid_.round(delay);
  if (!(rounded >= 0 && delay < never)) reject([] { return "a delay must be finite and not negative"; });
  const Time time = grid_.sum(now, delay);
  const Time lookahead = examine_route(from, to, time, priority, reject);
  if (rounded < lookahead) reject([&] { return "that is less than " + shortfall(rounded, lookahead); });
  return time;
}

[[gnu::noinline]] Time Rules::examine_time_fully(LpId from, LpId to, Time now, Time time, int priority) const {
  const Refusal reject{names_, to, " for time ", time};
  const Time rounded = grid_.round(time) + 0.0;
  if (!(rounded >= now && time < never)) {
    reject([&] {
      return "a time must be finite and not in the past" +
             (is_drift(rounded, now) ? "; " + drift_advice() : "");
    });
  }
  const Time lookahead = examine_route(from, to, rounded, priority, reject);
  if (rounded < grid_.sum(now, lookahead))
    reject([&] { return "that is sooner than " + shortfall(rounded - now, lookahead); });
  return rounded;
}

void Rules::reject_unhandled(std::string_view state, std::string_view event) {
  throw std::invalid_argument(std::string(unhandled_opening) + std::string(state) + "&, const " +
                              std::string(event) + "&, ...) for an event");
}

void Rules::reject_stream(unsigned stream, unsigned count) {
  throw std::invalid_argument("random: there is no stream " + std::to_string(stream) + ", since each LP has " +
                              std::to_string(count) + "; to have up to " + std::to_string(most_random_streams) +
                              ", declare static constexpr unsigned random_streams in the model");
}

void Rules::reject_foreign_timer(LpId owner) const {
  throw std::invalid_argument("cancel: the timer belongs to " + names_.label(owner) +
                              ", which alone can cancel it");
}

}  // namespace weft::detail
