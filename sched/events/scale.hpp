// A monotone map from the event order to bucket numbers, fitted to a group of events.
//
// The map is linear in the first field of the stamp that differs within the group. So events with the same time
// are spread by microstep or by sender, just as others are by time, and ties need no comparison sort.
#pragma once

#include <algorithm>
#include <cstdint>

#include "envelope.hpp"

namespace weft::detail {

struct Scale {
  enum class Axis : std::uint8_t { time, tiebreak, sender, serial, none };

  Axis axis = Axis::none;
  double origin = 0;
  double factor = 0;
  /// A member of the group, which supplies the fields before the axis. With no axis, it is the first stamp that
  /// maps to infinity.
  Stamp pivot{-never, 0, 0, 0};

  static double coordinate(const Header& message, Axis axis) {
    switch (axis) {
      case Axis::time:
        return message.time;
      case Axis::tiebreak:
        return static_cast<double>(message.tiebreak);
      case Axis::sender:
        return message.sender;
      default:
        return static_cast<double>(message.serial);
    }
  }

  /// The integer part is the bucket of `message`. The result may be negative, or beyond the last bucket.
  [[nodiscard, gnu::always_inline]] double position(const Header& message) const {
    if (axis == Axis::time) [[likely]] {
      return (message.time - origin) * factor;
    }
    return position_among_ties(message);
  }

  /// The same, but faster, for a member of the group that the scale was fitted to.
  [[nodiscard, gnu::always_inline]] double position_of_member(const Header& message) const {
    if (axis == Axis::time) [[likely]] {
      return (message.time - origin) * factor;
    }
    return ((axis == Axis::sender ? message.sender : coordinate(message, axis)) - origin) * factor;
  }

 private:
  [[nodiscard]] double position_among_ties(const Header& message) const {
    if (!shares_prefix(message)) return before(message, pivot) ? -never : never;
    return position_of_member(message);
  }

  [[nodiscard]] bool shares_prefix(const Header& message) const {
    return axis != Axis::none && message.time == pivot.time &&
           (axis == Axis::tiebreak ||
            (message.tiebreak == pivot.tiebreak && (axis == Axis::sender || message.sender == pivot.sender)));
  }
};

/// The minimum and the maximum of each field of a group's stamps. The fields after the time are needed only if
/// all times are equal.
class Extent {
 public:
  void widen(auto messages) {
    if (!ties()) return widen_in_time(messages);
    Stamp least = least_;
    Stamp most = greatest_;
    for (const Header& message : messages) {
      least = {std::min(least.time, message.time), std::min(least.tiebreak, message.tiebreak),
               std::min(least.sender, message.sender), std::min(least.serial, message.serial)};
      most = {std::max(most.time, message.time), std::max(most.tiebreak, message.tiebreak),
              std::max(most.sender, message.sender), std::max(most.serial, message.serial)};
      if (least.time != most.time) break;
    }
    least_ = least;
    greatest_ = most;
    if (!ties()) widen_in_time(messages);
  }

  [[nodiscard]] Header least() const { return {least_.time, least_.tiebreak, least_.sender, 0, least_.serial}; }
  [[nodiscard]] Header greatest() const {
    return {greatest_.time, greatest_.tiebreak, greatest_.sender, 0, greatest_.serial};
  }

 private:
  [[nodiscard]] bool ties() const { return least_.time >= greatest_.time; }

  void widen_in_time(auto messages) {
    Time least = least_.time;
    Time greatest = greatest_.time;
    for (const Header& message : messages) {
      least = message.time < least ? message.time : least;
      greatest = message.time > greatest ? message.time : greatest;
    }
    least_.time = least;
    greatest_.time = greatest;
  }

  Stamp least_{never, ~std::uint64_t{0}, ~LpId{0}, ~std::uint64_t{0}};
  Stamp greatest_{-never, 0, 0, 0};
};

/// Fits a scale that spreads a group over `buckets` buckets, which must be at least 2. `read(visit)` must call
/// `visit` with each span of the group. The scale has no axis if the stamps are too close together for a linear
/// map to separate them.
template <class Read>
Scale fit_scale(Read read, std::size_t buckets) {
  Extent extent;
  Stamp member;
  read([&](auto messages) {
    member = stamp_of(messages.front());
    extent.widen(messages);
  });
  using enum Scale::Axis;
  for (const Scale::Axis axis : {time, tiebreak, sender, serial}) {
    const double least = Scale::coordinate(extent.least(), axis);
    const double greatest = Scale::coordinate(extent.greatest(), axis);
    constexpr double exact_integers = 0x1p53;
    if (least == greatest && (axis == time || greatest < exact_integers)) continue;
    const double factor = (static_cast<double>(buckets) - 0.5) / (greatest - least);
    if (factor == never) break;
    return {axis, least, factor, member};
  }
  return {};
}

}  // namespace weft::detail
