// Passes the batches of a run's log to a `CriticalPath`.
//
// Once the chains no longer fit in the cache, following them takes longer than light events do. So from then on
// another thread does that, if there is a core for it, while the run produces the next batch.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "../../sched/platform/thread_pool.hpp"
#include "critical_path.hpp"

namespace weft::detail {

class PathFollower {
 public:
  PathFollower(LpId lps, std::size_t longest_batch, bool may_start_thread)
      : path_(lps), next_(longest_batch), current_(longest_batch), may_start_thread_(may_start_thread) {}

  /// Where to write the next batch.
  [[nodiscard]] std::span<LoggedEvent> next_batch() { return next_; }
  /// Passes the first `count` events of `next_batch` to `CriticalPath::follow`.
  void follow(std::size_t count, double shared);
  /// Waits until all batches have been followed.
  void finish();

  /// Valid after `finish`.
  [[nodiscard]] const CriticalPath& path() const { return path_; }
  /// The bytes in use. The latest batch is not included, since the other thread may still be following it.
  [[nodiscard]] std::size_t memory() const { return memory_; }

 private:
  void try_to_start_thread();

  // The other thread writes to `path_`, so `path_` shares no cache line with the other members.
  alignas(cache_line) CriticalPath path_;
  alignas(cache_line) std::vector<LoggedEvent> next_;
  std::vector<LoggedEvent> current_;
  std::size_t count_ = 0;
  double shared_ = 0;
  std::size_t memory_ = 0;
  bool may_start_thread_;
  ThreadPool::Job job_ = [this](unsigned /*thread*/) {
    path_.follow(std::span(current_).first(count_), shared_);
  };
  ThreadPool pool_{1};  // It comes last, so that its thread ends first.
};

}  // namespace weft::detail
