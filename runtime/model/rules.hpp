// Checks a handler's sends, computes their arrival times, and reports the sends that are not allowed.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <weft/api/config.hpp>
#include "../../sched/grid.hpp"
#include "names.hpp"

namespace weft::detail {

/// The end of a message about a time beyond `grid.latest()`.
std::string too_large_for(const Grid& grid);

/// How the message of `Rules::reject_unhandled` begins. It ends where the sender is to be named.
inline constexpr std::string_view unhandled_opening = "the model has no handle(";

class Rules {
 public:
  Rules(const Config& config, const ModelNames& names);

  [[nodiscard]] const ModelNames& names() const { return names_; }
  [[nodiscard]] LpId lps() const { return lps_; }
  /// Where the run ends if `event` calls `stop()`.
  [[nodiscard]] Stamp stop_after(const Stamp& event) const;

  // The arrival time of a send. Both throw `std::invalid_argument` if the send is not allowed.
  [[nodiscard]] Time arrival_after(LpId from, LpId to, Time now, Time delay, int priority) const {
    if (delay >= plain_delay_ && now + delay < never && is_plain(to, priority)) [[likely]] {
      return now + delay;
    }
    if (delay >= grid_delay_ && is_plain(to, priority) && now + delay < surely_exact_)
      return grid_.time_of_whole(grid_.whole_ticks_in(now) + grid_.whole_ticks_in(delay));
    return examine_delay(from, to, now, delay, priority);
  }
  [[nodiscard]] Time arrival_at(LpId from, LpId to, Time now, Time time, int priority) const {
    if (time >= now + plain_delay_ && time < never && is_plain(to, priority)) [[likely]] {
      return time + 0.0;
    }
    return examine_time(from, to, now, time, priority);
  }

  [[noreturn]] void reject_foreign_timer(LpId owner) const;
  [[noreturn]] static void reject_stream(unsigned stream, unsigned count);
  [[noreturn]] static void reject_unhandled(std::string_view state, std::string_view event);

 private:
  [[nodiscard]] bool is_plain(LpId to, int priority) const {
    return to < lps_ && priority >= -128 && priority <= 127;
  }
  [[nodiscard]] Time examine_delay(LpId from, LpId to, Time now, Time delay, int priority) const;
  [[nodiscard]] Time examine_time(LpId from, LpId to, Time now, Time time, int priority) const;
  [[nodiscard]] Time examine_delay_fully(LpId from, LpId to, Time now, Time delay, int priority) const;
  [[nodiscard]] Time examine_time_fully(LpId from, LpId to, Time now, Time time, int priority) const;
  /// Makes the checks that are common to delays and absolute times. Returns the lookahead from `from` to `to`.
  [[nodiscard]] Time examine_route(LpId from, LpId to, Time time, int priority, const auto& reject) const;
  /// Infinite if there is no such link.
  [[nodiscard]] Time lookahead_between(LpId from, LpId to) const;

  LpId lps_;
  Time plain_delay_;  // A delay of at least this is valid for any destination, and needs no rounding.
  Time grid_delay_;   // The same, for a run in which delays are rounded.
  Time lookahead_;
  Time stop_delay_;
  Grid grid_;
  Time surely_exact_ = grid_.latest() / 2;  // No earlier time can be rounded beyond `grid_.latest()`.
  std::vector<Link> links_;                 // Sorted.
  std::vector<std::size_t> first_links_;    // Of each LP, and then the end.
  ModelNames names_;
};

}  // namespace weft::detail
