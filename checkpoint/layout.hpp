// The parts of a checkpoint's layout that are the same for writing and reading. `Stream` is `Encoder` or
// `Decoder`. docs/checkpoint-format.md describes the layout.
#pragma once

#include <array>
#include <limits>

#include <weft/api/context.hpp>
#include "../runtime/model/context.hpp"
#include "bytes/digest.hpp"
#include "contents.hpp"
#include "values/own_types.hpp"

namespace weft::detail {

inline Fingerprint fingerprint_of(const Config& config) {
  std::uint64_t links = 0;  // A sum, so their order does not matter.
  for (const Link& link : config.links) {
    const std::array<std::uint64_t, 3> words{link.from, link.to,
                                             std::bit_cast<std::uint64_t>(link.lookahead + 0.0)};
    links += digest_of({reinterpret_cast<const char*>(words.data()), sizeof words});
  }
  return {config.lps, config.seed, config.resolution, config.lookahead, links};
}

/// The bit patterns of non-negative doubles are ordered like their values. So a time is stored as the
/// difference between its bits and those of the previous time.
template <class Stream>
void transfer_time(Stream& stream, Time& time, Time last, Time latest = std::numeric_limits<Time>::max()) {
  const auto from = std::bit_cast<std::uint64_t>(last);
  const std::uint64_t distance = std::bit_cast<std::uint64_t>(time + 0.0) - from;
  time =
      std::bit_cast<Time>(from + transfer_count(stream, distance, std::bit_cast<std::uint64_t>(latest) - from));
}

/// `last` is the time of the previous event.
template <class Stream>
void transfer_header(Stream& stream, Header& event, Time last, LpId lps) {
  constexpr std::uint64_t most_microsteps = std::uint64_t{1} << 52;
  transfer_time(stream, event.time, last);
  // The microstep, and then the priority as a signed byte.
  const std::uint64_t order = transfer_count(stream, (event.tiebreak - first_tiebreak) ^ priority_offset,
                                             most_microsteps * first_tiebreak);
  event.tiebreak = (order ^ priority_offset) + first_tiebreak;
  static_assert(outside + 1 == 0);
  event.sender = static_cast<LpId>(transfer_count(stream, event.sender + 1, lps)) - 1;
  event.target = static_cast<LpId>(transfer_count(stream, event.target, lps - 1));
  const std::uint64_t send =
      transfer_count(stream, event.serial / serial_stride * 2 + (event.is(Kind::timer) ? 1 : 0),
                     ~std::uint64_t{0} / serial_stride);
  event.serial = serial_of(send / 2, send % 2 == 1 ? Kind::timer : Kind::event);
}

/// The position before which a run is to stop: the start of a microstep, or just after an event.
template <class Stream>
void transfer_stop(Stream& stream, Stamp& stop, Time now) {
  transfer_time(stream, stop.time, now, never);
  const std::uint64_t microsteps =
      transfer_count(stream, stop.tiebreak / first_tiebreak, ~std::uint64_t{0} / first_tiebreak / 2);
  if (transfer_count(stream, stop.serial == 0 ? 0 : 1, 1) == 0) {
    stop = {stop.time, microsteps * first_tiebreak, 0, 0};
    return;
  }
  const std::uint64_t priority =
      transfer_count(stream, (stop.tiebreak % first_tiebreak) ^ priority_offset, first_tiebreak - 1);
  stop.tiebreak = microsteps * first_tiebreak + (priority ^ priority_offset);
  stop.sender = static_cast<LpId>(transfer_count(stream, stop.sender + 1, outside)) - 1;
  stop.serial =
      transfer_count(stream, stop.serial / serial_stride, ~std::uint64_t{0} / serial_stride) * serial_stride;
  stop = successor(stop);
}

template <class Stream>
void transfer_notes(Stream& stream, Notes& notes) {
  const std::uint64_t count = transfer_count(stream, notes.size(), 1U << 16);
  if constexpr (Stream::loads) {
    for (std::uint64_t done = 0; done < count; ++done) {
      std::string key;
      stream.text(key);
      stream.text(notes[key]);
    }
  } else {
    for (const auto& [key, value] : notes) {
      stream.text(key);
      stream.text(value);
    }
  }
}

/// The names of the extras are appended to the description of the `State`. So a release that does not know them
/// finds that the types have changed, and refuses the checkpoint.
inline constexpr std::string_view streams_clause = "; random streams ";
inline constexpr std::string_view global_clause = "; Global ";

template <class Stream>
void transfer_observer(Stream& stream, ResumePoint& point) {
  transfer_time(stream, point.observer.next_call, point.now, never);
  OwnTypes::transfer(stream, point.observer.random);
}

template <class Stream>
void transfer_heading(Stream& stream, ModelTypes& types, Fingerprint& fingerprint, Notes& notes,
                      ResumePoint& point) {
  for (std::string* text : {&types.model, &types.state, &types.event}) stream.text(*text);
  stream.count(fingerprint.lps);
  stream.count(fingerprint.seed);
  stream.bytes(&fingerprint.resolution, sizeof(Time));
  stream.bytes(&fingerprint.lookahead, sizeof(Time));
  stream.count(fingerprint.links);
  transfer_notes(stream, notes);
  transfer_time(stream, point.now, 0);
  stream.count(point.committed);
  stream.count(point.injected);
  const std::uint64_t stops = transfer_count(stream, point.stops.size());
  for (std::uint64_t done = 0; done < stops; ++done) {
    if constexpr (Stream::loads) point.stops.emplace_back();
    transfer_stop(stream, point.stops[done], point.now);
  }
}

}  // namespace weft::detail
