// How a model's event is stored in an envelope: inline if it is small and trivially copyable, and otherwise
// boxed, which means on the heap.
#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <new>
#include <type_traits>
#include <utility>

#include "envelope.hpp"

namespace weft::detail {

template <class Event>
struct InlinePacking {
  using Value = Event;
  static constexpr std::size_t payload_size = std::is_empty_v<Event> ? 0 : payload_size_for(sizeof(Event));
  static constexpr std::size_t box_size = 0;
  using Message = Envelope<payload_size>;

  /// The event is copied as its own type if alignment allows, so that the compiler can store each field
  /// directly.
  [[gnu::always_inline]] static void pack([[maybe_unused]] Message& message,
                                          [[maybe_unused]] const Event& event) {
    if constexpr (payload_size > 0) {
      if constexpr (payload_size > sizeof(Event)) message.payload = {};
      if constexpr (alignof(Event) <= alignof(Message) && std::is_trivially_copy_constructible_v<Event>) {
        ::new (message.payload.data()) Event(event);
      } else {
        std::memcpy(message.payload.data(), &event, sizeof(Event));
      }
    }
  }

  static Event unpack([[maybe_unused]] const Message& message) {
    std::array<std::byte, sizeof(Event)> bytes{};
    if constexpr (payload_size > 0) std::memcpy(bytes.data(), message.payload.data(), sizeof(Event));
    return std::bit_cast<Event>(bytes);
  }

  static Message clone(const Message& message) { return message; }
  static void dispose(const Message& /*message*/) {}
};

/// The one positive message that points to a box owns it. Copies of the message that are kept for sending
/// anti-messages use the address only as an identity, and never dereference it.
template <class Event>
struct BoxedPacking {
  using Value = Event;
  static constexpr std::size_t payload_size = sizeof(void*);
  static constexpr std::size_t box_size = sizeof(Event) + 2 * sizeof(void*);  // With the allocator's header.
  using Message = Envelope<payload_size>;

  template <class Given>
  static void pack(Message& message, Given&& event) {
    message.payload = std::bit_cast<decltype(message.payload)>(new Event(std::forward<Given>(event)));
  }

  static const Event& unpack(const Message& message) { return *std::bit_cast<const Event*>(message.payload); }

  /// Copies the message together with its box.
  static Message clone(Message message) {
    if (!message.is_withdrawal()) pack(message, unpack(message));
    return message;
  }

  static void dispose(const Message& message) {
    if (!message.is_withdrawal()) delete std::bit_cast<const Event*>(message.payload);
  }
};

template <class Event>
using Packing = std::conditional_t<std::is_trivially_copyable_v<Event> && sizeof(Event) <= largest_payload,
                                   InlinePacking<Event>, BoxedPacking<Event>>;

}  // namespace weft::detail
