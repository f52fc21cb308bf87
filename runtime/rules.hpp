// What a handler may send, and what it is told when it may not.
#pragma once

#include <cstddef>
#include <vector>

#include <weft/api/config.hpp>
#include "../gvt/stamp.hpp"

namespace weft::detail {

class Rules {
 public:
  explicit Rules(const Config& config);

  [[nodiscard]] LpId lps() const { return lps_; }
  /// How long after `stop()` the run ends.
  [[nodiscard]] Time stop_delay() const { return stop_delay_; }

  /// Throws `std::invalid_argument` unless the send is allowed.
  void check_send(LpId from, LpId to, Time now, Time delay, int priority) const {
    const bool is_plain =
        delay >= plain_delay_ && now + delay < never && to < lps_ && priority >= -128 && priority <= 127;
    if (!is_plain) [[unlikely]] {
      examine_send(from, to, now, delay, priority);
    }
  }

  [[noreturn]] static void reject_foreign_timer(LpId owner);

 private:
  void examine_send(LpId from, LpId to, Time now, Time delay, int priority) const;
  /// Infinite if there is no such link.
  [[nodiscard]] Time lookahead_between(LpId from, LpId to) const;

  LpId lps_;
  Time plain_delay_;  // A delay that is long enough for any destination.
  Time lookahead_;
  Time stop_delay_;
  std::vector<Link> links_;               // Sorted.
  std::vector<std::size_t> first_links_;  // Of each LP, and then the end.
};

}  // namespace weft::detail
