#include "lp_pass.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>

#include "worker_pool.hpp"

namespace weft::detail {
namespace {

LpFailure visit_range(const WorkerPool& pool, LpId first, LpId end, const LpVisit& visit) {
  const bool holds_all = pool.owners().workers() == pool.mode().workers;
  LpFailure failure;
  for (LpId lp = first; lp < end; ++lp) {
    try {
      if (holds_all || pool.holds(lp)) visit(lp);
    } catch (...) {
      failure.merge({lp, std::current_exception()});
    }
  }
  return failure;
}

// Visits may differ in cost, so each thread takes the next range whenever it is free.
LpFailure visit_in_parallel(WorkerPool& pool, LpId first, const LpVisit& visit) {
  constexpr std::uint64_t ranges_per_thread = 16;
  const std::uint64_t lps = pool.config().lps;
  const std::uint64_t length = 1 + (lps - first) / (ranges_per_thread * pool.config().threads);
  std::atomic<std::uint64_t> next = first;
  std::mutex mutex;
  LpFailure lowest;
  pool.on_all_threads([&] {
    LpFailure own;
    for (std::uint64_t start = 0; (start = next.fetch_add(length)) < lps;)
      own.merge(
          visit_range(pool, static_cast<LpId>(start), static_cast<LpId>(std::min(start + length, lps)), visit));
    const std::scoped_lock lock(mutex);
    lowest.merge(own);
  });
  return lowest;
}

}  // namespace

// The calling thread starts alone, with ranges of growing length, and estimates the rest from their pace.
LpFailure pass_over_lps(WorkerPool& pool, const LpVisit& visit) {
  constexpr Nanoseconds enough_to_tell = 20'000;
  constexpr LpId fewest_ranges = 32;  // The expensive LPs may come late.
  // A few times what it costs to wake threads, or to start them.
  const double worth_sharing = pool.mode().workers > 1 || pool.platform().threads() > 0 ? 300e3 : 4e6;
  const LpId lps = pool.config().lps;
  if (pool.config().threads == 1 || pool.config().virtual_machine) return visit_range(pool, 0, lps, visit);
  const Nanoseconds start = wall_clock();
  LpFailure failure;
  for (LpId done = 0; done < lps;) {
    const LpId end = done + std::min({done + 1, lps / fewest_ranges + 1, lps - done});
    failure.merge(visit_range(pool, std::exchange(done, end), end, visit));
    const Nanoseconds elapsed = wall_clock() - start;
    if (elapsed < enough_to_tell || lps - done < 2 ||
        static_cast<double>(elapsed) / done * (lps - done) < worth_sharing)
      continue;
    failure.merge(visit_in_parallel(pool, done, visit));
    break;
  }
  return failure;
}

}  // namespace weft::detail
