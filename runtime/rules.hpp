// What a handler may send, and what it is told when it may not.
#pragma once

#include "weft/gvt/stamp.hpp"

namespace weft {

struct Config;

namespace detail {

class Rules {
 public:
  explicit Rules(const Config& config);

  [[nodiscard]] LpId lps() const { return lps_; }
  /// How long after `stop()` the run ends.
  [[nodiscard]] Time stop_delay() const { return lookahead_; }

  /// Throws `std::invalid_argument` unless the send is allowed.
  void check_send(LpId from, LpId to, Time now, Time delay, int priority) const {
    const bool is_plain =
        delay >= lookahead_ && now + delay < never && to < lps_ && priority >= -128 && priority <= 127;
    if (!is_plain) [[unlikely]] {
      examine_send(from, to, now, delay, priority);
    }
  }

  [[noreturn]] static void reject_foreign_timer(LpId owner);

 private:
  void examine_send(LpId from, LpId to, Time now, Time delay, int priority) const;

  LpId lps_;
  Time lookahead_;
};

}  // namespace detail
}  // namespace weft
