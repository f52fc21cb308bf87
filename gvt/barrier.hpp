// Split-phase barriers that also compute the minimum of one stamp from each worker. They work for any number of
// workers.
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
  /// Does this worker's part of the reduction, and returns the minimum once all workers have arrived. Every
  /// worker has to poll, because others may be waiting for it. Counts the values that it sends in `tally`.
  virtual std::optional<Stamp> poll(WorkerId worker, GvtTally& tally, Bus bus) = 0;
};

/// A tree takes 2(n - 1) messages in 2 log n stages; a butterfly takes about n log n in log n stages.
std::unique_ptr<MinimumBarrier> make_barrier(Barrier shape, WorkerId workers);

}  // namespace weft::detail
