#include "path_follower.hpp"

#include <exception>
#include <system_error>
#include <utility>

#include "../../affinity/cores.hpp"

namespace weft::detail {

void PathFollower::follow(std::size_t count, double shared) {
  constexpr std::size_t cached_bytes = 8 << 20;  // About one core's share of the last-level cache.
  finish();
  memory_ = path_.memory();
  if (memory_ > cached_bytes && std::exchange(may_start_thread_, false)) try_to_start_thread();
  current_.swap(next_);
  count_ = count;
  shared_ = shared;
  if (pool_.size() == 0) return job_(0);
  pool_.start(1, job_, ThreadPool::Cores::for_all);
}

void PathFollower::finish() {
  if (const std::exception_ptr failure = pool_.wait()) std::rethrow_exception(failure);
}

void PathFollower::try_to_start_thread() {
  try {
    if (usable_cores() > 1) pool_.reserve(1);
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): one thread gives the same result.
  }
}

}  // namespace weft::detail
