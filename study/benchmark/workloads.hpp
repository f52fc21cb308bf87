// The workloads of `weft bench`. They are frozen: any change that affects their events or their cost must raise
// `workloads_version`. docs/benchmark.md describes them.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include <weft/api/basics.hpp>
#include <weft/api/choices.hpp>

namespace weft::detail {

inline constexpr std::uint64_t workloads_version = 1;

/// A fixed population of events hops among LPs that form a ring. All times are whole numbers, and all draws use
/// integer arithmetic, so the events are the same on every machine.
struct BenchmarkWorkload {
  /// An LP's delay to itself is uniform from 1 to this.
  static constexpr std::uint32_t longest_local_delay = 1U << 20U;
  /// Enough that 256 cores need about a tenth of a second to reach the last one.
  static constexpr std::size_t stage_count = 11;

  std::string name;
  Sync sync = Sync::window;
  LpId lps = 0;
  std::uint32_t events_per_lp = 0;
  std::uint32_t remote_one_in = 1;  ///< One event in this many is sent to another LP.
  LpId reach = 0;                   ///< That LP is one of the next `reach` around the ring.
  std::uint32_t lookahead = 0;      ///< The least delay to another LP.
  std::uint32_t remote_spread = 0;  ///< The greatest delay that is added to the lookahead.
  std::uint32_t hashes = 1;         ///< The length of the chain of hashes that each event computes.
  std::uint32_t table_reads = 0;    ///< The length of the chain of reads from a table that no cache can hold.
  bool has_fixed_lead =
      false;  ///< Time Warp runs without the adaptive throttle, which would avoid most rollbacks.

  Time first_stage_end = 0;  ///< Each further stage ends at twice the time of the one before.
  std::array<std::uint64_t, stage_count> checksums{};  ///< At the end of each stage.

  [[nodiscard]] Time end_of(std::size_t stage) const {
    return first_stage_end * static_cast<Time>(1U << stage);
  }
};

std::vector<BenchmarkWorkload> frozen_workloads();

}  // namespace weft::detail
