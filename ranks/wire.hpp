// The type-erased interface that serialises one simulation's values for other ranks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "../checkpoint/bytes/blocks.hpp"
#include "../sched/events/envelope.hpp"
#include "../sched/partition/output_queue.hpp"

namespace weft::detail {

/// The type of a message between two ranks. It is the first number in the message.
enum class Topic : std::uint8_t { parcels, records, room, interrupt };

/// The records of a model, or its traced events.
class OutputWire {
 public:
  virtual ~OutputWire() = default;

  virtual OutputQueue& queue() = 0;
  /// From now on, delivering an item writes it to `out`. If `out` is null, items are dropped.
  virtual void write_to(Encoder* out) = 0;
  /// Reads one such item, and buffers it for `hand_over`.
  virtual void read(const Stamp& event, Decoder& in) = 0;
  /// Passes the buffered items to the merger, as a worker does.
  virtual void hand_over(WorkerId lane, const Stamp& watermark) = 0;
  [[nodiscard]] virtual bool is_backlogged(WorkerId lane) const = 0;
};

class Wire {
 public:
  virtual ~Wire() = default;

  [[nodiscard]] virtual std::size_t message_bytes() const = 0;
  /// Whether an event's bytes mean the same in any process. If not, events go through `write_event` and
  /// `read_event`.
  [[nodiscard]] virtual bool has_plain_events() const = 0;
  /// Writes the event, and then frees what `message` owns.
  virtual void write_event(const Header& message, Encoder& out) = 0;
  virtual void read_event(Header& message, Decoder& in) = 0;

  /// Both throw `ConfigError` if a state cannot be saved.
  virtual void write_state(LpId lp, Encoder& out) = 0;
  /// Reads the state into the local slot of an LP that another rank holds.
  virtual void read_state(LpId lp, Decoder& in) = 0;
  /// Frees the memory of a state that `read_state` has read.
  virtual void forget_state(LpId lp) = 0;

  /// Null if the model has no records.
  virtual OutputWire* records() = 0;
  /// Null until a trace has been requested, by `wanted` or by the host.
  virtual OutputWire* trace(bool wanted) = 0;
};

}  // namespace weft::detail
