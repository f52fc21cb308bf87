// A logical process as the engine holds it.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <memory>
#include <type_traits>

#include "../../base/cache_line.hpp"
#include "../events/envelope.hpp"
#include "state_saving_tuner.hpp"

namespace weft::detail {

/// The engine's part of an LP's state. It is saved with every event, and restored by a rollback.
template <class Stream>
struct LpCore {
  Stream random;
  std::uint64_t sends = 0;
  std::uint64_t checksum = 0;
  std::uint64_t last_entry = 0;  ///< The position of its latest event in its worker's history.
};

template <class State>
inline constexpr bool is_cheap_to_copy = std::is_trivially_copyable_v<State> && sizeof(State) <= 256;

struct FixedSaving {};

struct SavedCopies {
  virtual ~SavedCopies() = default;
};

/// The fields that periodic state saving reads for every event. They are not copied: a copy of the LP starts
/// with the defaults.
struct SavingState {
  SavingState() = default;
  SavingState(const SavingState& /*other*/) {}
  SavingState& operator=(const SavingState& /*other*/) { return *this; }  // NOLINT(*-self-assignment)
  ~SavingState() = default;

  std::unique_ptr<SavedCopies> copies;
  /// The coast log's position at the LP's newest copy. 0 if that copy is unusable.
  std::uint64_t copied_at = 0;
  std::uint32_t last_record = 0;  ///< Its latest record, counted from `copied_at` as 1. 0 if there is none.
  std::uint16_t countdown = 0;    ///< Events until the next decision on whether to copy the LP.
  OptimismLimit limit = OptimismLimit::none;
};

/// Each LP is aligned to a cache line, so one prefetch loads a small LP, and no placement causes false sharing.
template <class State, class Stream>
struct alignas(std::max(cache_line, alignof(State))) Lp {
  [[no_unique_address]] LpCore<Stream> core;
  [[no_unique_address]] std::conditional_t<is_cheap_to_copy<State>, FixedSaving, SavingState> saving{};
  State state{};
};

/// Chains an event into the checksum of the LP that handles it.
inline std::uint64_t chain(std::uint64_t checksum, const Header& event) {
  const std::uint64_t route = (std::uint64_t{event.sender} << 32 | event.target) * 0x9E3779B97F4A7C15;
  const std::uint64_t mixed =
      ((checksum + route) ^ std::bit_cast<std::uint64_t>(event.time)) * 0xD6E8FEB86659FD93;
  return (mixed ^ (mixed >> 32)) + event.serial;
}

}  // namespace weft::detail
