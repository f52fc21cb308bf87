// Split-phase barriers that also find the minimum of a stamp from each worker. Any number of workers can meet.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "algorithm.hpp"

namespace weft::detail {

class MinimumBarrier {
 public:
  virtual ~MinimumBarrier() = default;

  /// Never blocks. A worker arrives again only after `poll` has given it a result.
  virtual void arrive(WorkerId worker, const Stamp& value) = 0;
  /// Does the worker's share of combining, and gives the minimum once everybody has arrived. Every worker has
  /// to poll, or others may wait for it. Adds the values that it hands on to `tally`.
  virtual std::optional<Stamp> poll(WorkerId worker, GvtTally& tally, Bus bus) = 0;
};

/// A tree takes 2(n - 1) messages in 2 log n stages; a butterfly takes about n log n in log n stages.
std::unique_ptr<MinimumBarrier> make_barrier(Barrier shape, WorkerId workers);

}  // namespace weft::detail
