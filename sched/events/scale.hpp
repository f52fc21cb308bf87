// A monotone map from the event order to bucket numbers, fitted to a group of events.
//
// It is linear in the first part of the stamp in which the group differs. So events at one tick are spread by
// step or by sender just as others are by time, and ties cost no comparison sort.
#pragma once

#include <cstdint>

#include "weft/sched/events/envelope.hpp"

namespace weft::detail {

struct Scale {
  enum class Axis : std::uint8_t { time, rank, sender, serial, none };

  Axis axis = Axis::none;
  double origin = 0;
  double factor = 0;
  /// One of the group, for the parts before the axis. With no axis: the first position that maps to infinity.
  Stamp pivot{-never, 0, 0, 0};

  static double coordinate(const Header& message, Axis axis) {
    switch (axis) {
      case Axis::time:
        return message.time;
      case Axis::rank:
        return static_cast<double>(message.rank);
      case Axis::sender:
        return message.sender;
      default:
        return static_cast<double>(message.serial);
    }
  }

  /// Where `message` falls: its bucket is the whole part. May be negative, or beyond the last bucket.
  [[nodiscard, gnu::always_inline]] double position(const Header& message) const {
    if (axis == Axis::time) [[likely]] {
      return (message.time - origin) * factor;
    }
    return position_among_ties(message);
  }

 private:
  [[nodiscard]] double position_among_ties(const Header& message) const {
    if (!shares_prefix(message)) return before(message, pivot) ? -never : never;
    return (coordinate(message, axis) - origin) * factor;
  }

  [[nodiscard]] bool shares_prefix(const Header& message) const {
    return axis != Axis::none && message.time == pivot.time &&
           (axis == Axis::rank ||
            (message.rank == pivot.rank && (axis == Axis::sender || message.sender == pivot.sender)));
  }
};

/// Fits a scale that spreads a group over `buckets` buckets, at least 2. `read(visit)` must show `visit` the
/// group, a span at a time. The scale has no axis if the group is too close together to be told apart so.
template <class Read>
Scale fit_scale(Read read, std::size_t buckets) {
  using enum Scale::Axis;
  for (const Scale::Axis axis : {time, rank, sender, serial}) {
    double least = never;
    double greatest = -never;
    Stamp member;
    read([&](auto messages) {
      member = stamp_of(messages.front());
      for (const Header& message : messages) {
        const double value = Scale::coordinate(message, axis);
        least = value < least ? value : least;
        greatest = value > greatest ? value : greatest;
      }
    });
    constexpr double exact_integers = 0x1p53;
    if (least == greatest && (axis == time || greatest < exact_integers)) continue;
    const double factor = (static_cast<double>(buckets) - 0.5) / (greatest - least);
    if (factor == never) break;
    return {axis, least, factor, member};
  }
  return {};
}

}  // namespace weft::detail
