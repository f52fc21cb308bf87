// The times that `Config::resolution` allows, each of which is a whole number of ticks. Sums are computed in
// ticks, so they are exact. A time is the double nearest to its exact value, so three ticks of 0.1 equal the
// literal 0.3.
#pragma once

#include <cstdint>
#include <limits>

#include "../gvt/stamp.hpp"

namespace weft::detail {

class Grid {
 public:
  /// With a resolution of 0 there is no grid: every double is a time, and sums are those of doubles.
  explicit Grid(Time resolution = 0);

  [[nodiscard]] bool exists() const { return numerator_ != 0; }
  /// The latest time that is exact.
  [[nodiscard]] Time latest() const { return latest_; }

  /// Rounds halves away from 0.
  [[nodiscard]] Time round(Time time) const { return exists() ? time_of(ticks_in(time)) : time; }
  /// Rounds both arguments, and adds them.
  [[nodiscard]] Time sum(Time time, Time delay) const {
    return exists() ? time_of(ticks_in(time) + ticks_in(delay)) : time + delay;
  }

  /// The earliest position of a message that an event at or after `cause` sends with a delay of at least
  /// `delay`. It is after `cause` even if the delay rounds to 0.
  [[nodiscard]] Stamp reach(const Stamp& cause, Time delay) const {
    const Time time = sum(cause.time, delay);
    return time > cause.time || time == never ? start_of(time) : end_of_microstep(cause);
  }

  // The same arithmetic without branches, for a grid that exists and times from 0 to `latest()`.
  [[nodiscard]] std::int64_t whole_ticks_in(Time time) const {
    return static_cast<std::int64_t>(time * ticks_per_unit_ + 0.5);  // NOLINT(bugprone-incorrect-roundings)
  }
  [[nodiscard]] Time time_of_whole(std::int64_t ticks) const { return time_of(static_cast<double>(ticks)); }

 private:
  [[nodiscard]] double ticks_in(Time time) const {
    const double ticks = time * ticks_per_unit_;
    if (!(ticks > -0x1p52 && ticks < 0x1p52)) return ticks;  // Already a whole number, or NaN.
    return static_cast<double>(static_cast<std::int64_t>(ticks < 0 ? ticks - 0.5 : ticks + 0.5));
  }
  [[nodiscard]] Time time_of(double ticks) const { return ticks * numerator_ / denominator_; }

  // The resolution, as a fraction.
  double numerator_;
  double denominator_ = 1;
  double ticks_per_unit_ = 0;
  Time latest_ = std::numeric_limits<Time>::max();
};

}  // namespace weft::detail
