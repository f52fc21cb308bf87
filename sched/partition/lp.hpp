// A logical process as the engine holds it, and the array of all LPs.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <memory>
#include <type_traits>
#include <vector>

#include "../../base/cache_line.hpp"
#include "../events/envelope.hpp"
#include "../events/pages.hpp"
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

/// All the LPs of a simulation. Each is constructed, and so first touched, by the worker that owns it.
template <class Process>
class LpArray {
 public:
  /// Set `is_sparse` if other processes hold some of the LPs.
  explicit LpArray(LpId count, bool is_sparse = false)
      : pages_(bytes_for(count), is_sparse), exists_(needs_destroying ? count : 0) {
    void* first = pages_.as<void>();
    std::size_t space = pages_.size();
    first_ = static_cast<Process*>(std::align(alignof(Process), count * sizeof(Process), first, space));
  }
  LpArray(const LpArray&) = delete;
  LpArray& operator=(const LpArray&) = delete;
  ~LpArray() {
    for (LpId id = 0; id < exists_.size(); ++id) destroy(id);
  }

  [[nodiscard]] bool exists(LpId id) const
    requires(!std::is_trivially_destructible_v<Process>)
  {
    return exists_[id] != 0;
  }

  /// Constructs an LP, replacing any that exists.
  template <class Stream>
  Process& construct(LpId id, const Stream& random) {
    if constexpr (needs_destroying) destroy(id);
    Process& lp = *new (first_ + id) Process{{random}};
    if constexpr (needs_destroying) exists_[id] = 1;
    return lp;
  }

  /// Makes an LP that does not exist yet, from one of another simulation.
  void copy(LpId id, const Process& original) {
    (new (first_ + id) Process(original))->core.last_entry = 0;
    if constexpr (needs_destroying) exists_[id] = 1;
  }

  static std::size_t bytes_for(LpId count) { return count * sizeof(Process) + alignof(Process) - cache_line; }
  [[nodiscard]] Process* data() const { return first_; }

 private:
  static constexpr bool needs_destroying = !std::is_trivially_destructible_v<Process>;

  void destroy(LpId id) {
    if (std::exchange(exists_[id], 0) != 0) std::destroy_at(first_ + id);
  }

  Pages pages_;
  Process* first_;
  std::vector<std::uint8_t> exists_;  // Bytes instead of bits, since workers write them concurrently.
};

}  // namespace weft::detail
