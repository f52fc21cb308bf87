#include "replications.hpp"

#include <oneapi/tbb/global_control.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <typeinfo>

#include <weft/api/errors.hpp>
#include "../affinity/address_space.hpp"
#include "../affinity/cores.hpp"
#include "../base/floating_point_mode.hpp"
#include "../sched/platform/thread_pool.hpp"

namespace weft::detail {
namespace {

// Calls `work`, which must not throw, with each number below `workers`, or below as many as the system allows.
// This thread is worker 0.
void run_side_by_side(unsigned workers, const std::function<void(unsigned)>& work) {
  const ThreadPool::Job job = [&](unsigned thread) { work(thread + 1); };
  ThreadPool pool(workers);
  try {
    pool.reserve(workers - 1);
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads give the same result.
  }
  pool.start(pool.size(), job, ThreadPool::Cores::too_few);
  work(0);
  pool.wait();
}

// The error that is being handled, with `prefix` before its message. The program's own errors are left as they
// are, since their types must be kept.
[[noreturn]] void rethrow_with_prefix(const std::string& prefix) {
  try {
    throw;
  } catch (const ModelError& error) {
    if (typeid(error) != typeid(ModelError)) throw;
    try {
      error.nested_ptr() ? error.rethrow_nested() : throw;
    } catch (...) {  // So that the new error has the same cause.
      throw ModelError(prefix + error.what(), error.lp(), error.time());
    }
  } catch (const std::exception& error) {
    if (typeid(error) == typeid(MemoryError)) throw MemoryError(prefix + error.what());
    if (typeid(error) == typeid(ConfigError)) throw ConfigError(prefix + error.what());
    if (typeid(error) == typeid(CheckpointError)) throw CheckpointError(prefix + error.what());
    throw;
  }
}

bool run_one(const Config& shared, std::size_t index, unsigned worker, const ReplicationJob& job) {
  const FloatingPointGuard guard;  // One replication must not change the next one on its thread.
  Config own = shared;
  own.threads = 1;
  own.seed = replication_seed(shared.seed, index);
  own.memory_limit = std::max<std::size_t>(shared.memory_limit / shared.threads, 1);
  try {
    return job(index, worker, own);
  } catch (const MemoryError& error) {
    if (shared.threads == 1) throw;
    throw MemoryError(std::string(error.what()) + "; " + std::to_string(shared.threads) +
                      " replications at a time share the memory, so fewer threads leave more for each");
  }
}

}  // namespace

// Base seeds with the same upper half, such as all below 2^32, never share a replication. Others do only by
// chance. Seeds need not be far apart, because `Random` scrambles them.
std::uint64_t replication_seed(std::uint64_t base, std::size_t index) {
  return Random(base >> 32U)() + (base << 32U) + index;
}

Config resolve_replications(Config config, std::size_t count) {
  if (count == 0) throw ConfigError("replicate: the count must be at least 1");
  config.sync = Sync::sequential;
  Config shared = resolve(config, {.lp_bytes = 0, .event_bytes = 0, .owns_heap = false});
  const std::size_t wanted = config.threads != 0
                                 ? config.threads
                                 : std::min(usable_cores(), config.max_threads > 0 ? config.max_threads : ~0U);
  // A host that has limited oneTBB's threads means these too.
  const std::size_t allowed = tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  shared.threads = affordable_threads(static_cast<unsigned>(std::min({wanted, allowed, count})));
  if (config.memory_limit == 0) shared.memory_limit = default_memory_limit(shared.threads - 1);
  return shared;
}

// Indices are taken in order and each one taken is run, so all those below a failure have been run too.
void for_each_replication(const Config& shared, std::size_t count, const ReplicationJob& job) {
  std::vector<std::exception_ptr> errors(count);
  std::atomic<std::size_t> next{0};
  run_side_by_side(shared.threads, [&](unsigned worker) {
    for (std::size_t index = next++; index < count; index = next++) {
      try {
        if (!run_one(shared, index, worker, job)) next = count;
      } catch (...) {
        errors[index] = std::current_exception();
        next = count;
      }
    }
  });
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

Replications run_replications(const Config& config, std::size_t count,
                              const std::function<Measurements(const Config&)>& measure) {
  const Config shared = resolve_replications(config, count);
  Replications replications;
  replications.runs.resize(count);
  for_each_replication(shared, count, [&](std::size_t index, unsigned /*worker*/, const Config& own) {
    try {
      replications.runs[index] = {own.seed, measure(own)};
    } catch (...) {
      rethrow_with_prefix("replication " + std::to_string(index) + " (seed " + std::to_string(own.seed) +
                          "): ");
    }
    return true;
  });
  replications.estimates = estimates_of(replications.runs);
  return replications;
}

}  // namespace weft::detail
