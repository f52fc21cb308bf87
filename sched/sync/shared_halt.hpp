// The earliest stop or error of a conservative run. In such a run a halt is final as soon as it is raised, so
// every worker must learn of it before reaching it.
//
// A worker publishes its halts before it sends any safe bound or report. It reads the other workers' halts
// after it has received their safe bounds and reports. A stop lies at least a lookahead ahead, so it is always
// seen in time.
#pragma once

#include <atomic>
#include <mutex>

#include "../../gvt/algorithm.hpp"

namespace weft::detail {

class alignas(cache_line) SharedHalt {
 public:
  /// One worker's copy. It takes the lock only when a halt has been raised.
  class View {
   public:
    explicit View(SharedHalt& shared) : shared_(shared) {}

    void publish(const Stamp& bound) {
      if (!before(bound, bound_)) return;
      const std::scoped_lock lock(shared_.mutex_);
      bound_ = shared_.bound_ = earlier(shared_.bound_, bound);
      version_ = ++shared_.version_;
    }

    const Stamp& bound() {
      if (shared_.version_ != version_) {
        const std::scoped_lock lock(shared_.mutex_);
        bound_ = shared_.bound_;
        version_ = shared_.version_;
      }
      return bound_;
    }

   private:
    SharedHalt& shared_;
    Stamp bound_ = end_of_time;
    std::uint64_t version_ = 0;
  };

 private:
  std::atomic<std::uint64_t> version_{0};
  std::mutex mutex_;
  Stamp bound_ = end_of_time;
};

}  // namespace weft::detail
