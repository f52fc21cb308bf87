// Calls a function for every LP of this process while the workers are quiescent, in parallel if that pays.
#pragma once

#include <exception>
#include <functional>

#include <weft/api/basics.hpp>

namespace weft::detail {

class WorkerPool;

using LpVisit = std::function<void(LpId)>;

/// What a visit threw. `error` is null if none did.
struct LpFailure {
  LpId lp = 0;
  std::exception_ptr error;

  /// Keeps the failure at the lower LP.
  void merge(const LpFailure& other) {
    if (other.error && (!error || other.lp < lp)) *this = other;
  }
};

/// Visits every LP even if some visits throw, so that the outcome does not depend on the threads. Returns the
/// failure at the lowest LP.
LpFailure pass_over_lps(WorkerPool& pool, const LpVisit& visit);

}  // namespace weft::detail
