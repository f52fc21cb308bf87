#include "replications.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <memory>

#include <weft/api/errors.hpp>
#include "../affinity/cpus.hpp"
#include "../base/race_annotations.hpp"

namespace weft::detail {
namespace {

// Base seeds with the same upper half, such as all below 2^32, never share a replication. Others do only by
// chance. Seeds need not be far apart, because `Random` scrambles them.
std::uint64_t replication_seed(std::uint64_t base, std::size_t index) {
  return Random(base >> 32U)() + (base << 32U) + index;
}

// Calls `work`, which must not throw, with each number below `workers`. This thread is worker 0.
void run_on_arena(unsigned workers, const std::function<void(unsigned)>& work) {
  struct Crew {
    explicit Crew(unsigned size) : arena(static_cast<int>(size)) {}
    tbb::task_arena arena;
    tbb::task_group tasks;
  };
  // On the heap, where ThreadSanitizer forgets oneTBB's last accesses before the memory is used again.
  std::unique_ptr<Crew> crew;
  announce_release(&work);
  {
    const InsideLibrary inside;
    crew = std::make_unique<Crew>(workers);
    crew->arena.execute([&] {
      for (unsigned worker = 1; worker < workers; ++worker) {
        crew->tasks.run([&work, worker] {
          announce_acquire(&work);
          work(worker);
          announce_release(&work);
        });
      }
    });
  }
  work(0);
  const InsideLibrary inside;
  crew->arena.execute([&] { crew->tasks.wait(); });
  crew.reset();
  announce_acquire(&work);
}

bool run_one(const Config& shared, std::size_t index, unsigned worker, const ReplicationJob& job) {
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

Config resolve_replications(Config config, std::size_t count) {
  if (count == 0) throw ConfigError("replicate: the count must be at least 1");
  config.sync = Sync::sequential;
  Config shared = resolve(config, {.lp_bytes = 0, .event_bytes = 0, .owns_heap = false});
  const std::size_t wanted = config.threads != 0 ? config.threads : plan_cpus(0, config.pin).workers;
  const std::size_t allowed = tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  shared.threads = static_cast<unsigned>(std::min({wanted, allowed, count}));
  return shared;
}

// Indices are taken in order and each one taken is run, so all those below a failure have been run too.
void for_each_replication(const Config& shared, std::size_t count, const ReplicationJob& job) {
  std::vector<std::exception_ptr> errors(count);
  std::atomic<std::size_t> next{0};
  run_on_arena(shared.threads, [&](unsigned worker) {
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
    replications.runs[index] = {own.seed, measure(own)};
    return true;
  });
  replications.estimates = estimates_of(replications.runs);
  return replications;
}

}  // namespace weft::detail
