// The part of a simulation that does not depend on the model's types.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include <weft/api/config.hpp>
#include <weft/api/result.hpp>
#include "../sched/events/envelope.hpp"
#include "../sched/partition/output_queue.hpp"
#include "../sched/partition/partition.hpp"
#include "loop/observer.hpp"
#include "model/names.hpp"
#include "tuning/model_shape.hpp"

namespace weft::detail {

/// Whether `config` leaves the number of workers to the tuner. Call it before `resolve`.
bool has_automatic_worker_count(const Config& config);

/// The limit that `lps` and `max_threads` set on the workers, if `threads` is 0.
unsigned most_chosen_threads(const Config& config);

/// What `Config::memory_limit` is unless it is set, if so many threads are yet to be started, and so many
/// processes share the machine's memory.
std::size_t default_memory_limit(unsigned new_threads, unsigned sharers = 1);

/// Validates `config`, and fills in the thread count and the memory limit. Throws `MemoryError` if the model
/// cannot fit, even when it is divided among `processes` processes.
Config resolve(Config config, const ModelShape& shape, unsigned processes = 1);

/// The memory that an `LpArray` may spend on gaps between LPs. It is too little to be worth counting. `config`
/// must have been resolved.
std::size_t bytes_for_gaps(const Config& config);

struct ModelHooks {
  PartitionFactory make_partition;
  OutputQueue* records;  ///< Null for a model without any.
  ModelNames names{};
  ObserveHook observe{};  ///< Empty for a model without `observe`.
};

/// The state of a simulation, apart from its LPs and their events.
struct ResumePoint {
  Time now = 0;
  std::uint64_t committed = 0;
  std::uint64_t injected = 0;
  std::vector<Stamp> stops;  ///< Where runs are yet to stop, in order.
  ObserverState observer{};

  /// Sorts `stops` and removes duplicates.
  void sort_stops();
};

/// Copies one simulation's values to another.
class Copier {
 public:
  virtual ~Copier() = default;
  /// The workers of the copy do so at the same time.
  virtual void copy_lp(LpId lp) const = 0;
  virtual void copy_event(const Header& event, Partition& to) const = 0;
  /// The `Global`, and the records that have not been delivered yet.
  virtual void copy_shared_values() const = 0;
};

class TuningPolicy;
class Ranks;
class Worker;

/// Throws `MemoryError` if the limit has been reached. Call it on the worker's own thread, or while that thread
/// is idle.
using MemoryCheck = std::function<void(Worker&)>;

class Engine {
 public:
  /// `config` must have been resolved, and must outlive the engine.
  static std::unique_ptr<Engine> make(const Config& config, bool chooses_workers, const ModelShape& shape,
                                      ModelHooks hooks);
  virtual ~Engine() = default;

  /// For tests, which force reconfigurations that the tuner would seldom choose. It must be the first call.
  virtual void replace_policy(std::unique_ptr<TuningPolicy> policy) = 0;
  /// For tests: sets the grace period after an interrupt. See `Grace`.
  virtual void set_grace(Nanoseconds period) = 0;

  /// Whether a run also handles the events at exactly its end time.
  enum class End : bool { excluded, included };
  virtual Result run(Time end, End kind) = 0;
  [[nodiscard]] virtual Time now() const = 0;
  /// `never` if nothing is pending.
  virtual Time next_time() = 0;
  virtual void interrupt() noexcept = 0;
  virtual void on_progress(std::function<void(const Progress&)> callback, double interval_seconds) = 0;
  /// Has the committed events delivered to `events`, which must outlive the engine.
  virtual void deliver_trace(OutputQueue& events) = 0;

  /// Throws if a run is in progress. `call` is the name of the API function, for the message.
  virtual void require_rest(const char* call) const = 0;
  /// Throws unless the state of `lp` can be read.
  virtual void prepare_to_read(LpId lp) = 0;

  /// The ranks that the simulation runs on, or null if it runs in this process only.
  [[nodiscard]] virtual Ranks* ranks() const { return nullptr; }
  [[nodiscard]] virtual unsigned rank_of(LpId /*lp*/) const { return 0; }
  /// Calls `read` on rank 0. During that call, the state of every LP can be read there.
  virtual void read_states(const std::function<void()>& read) { read(); }

  /// Where an event from outside goes, and its place in the order.
  /// The event's containers hold at least `owned_bytes`.
  virtual Injection prepare_to_inject(LpId to, Time time, std::size_t owned_bytes) = 0;

  // These four first bring every LP to one point, and throw the model's error if a run would. They call their
  // functions only for the LPs of this process.

  virtual void modify(LpId lp, const LpVisit& change) = 0;
  /// `change` may be empty. `caller` names the host's call.
  virtual void modify_all(const char* caller, const LpVisit& change) = 0;
  /// Restarts the stream of `observe`, and has `restart` do the same for each LP.
  virtual void reseed(std::uint64_t seed, const LpVisit& restart) = 0;
  /// Fills `copy`, an engine that has not been used yet.
  virtual void copy_to(Engine& copy, const Copier& copier) = 0;

  /// Makes the simulation quiescent, and delivers the records up to that point. Throws the same errors as a
  /// run.
  virtual ResumePoint prepare_to_save() = 0;
  /// Calls `work` with the workers, after `prepare_to_save`. If `work` throws, the simulation cannot continue.
  virtual void with_workers(const std::function<void(WorkerPool&)>& work) = 0;
  /// A function that gives the workers their LPs and events. It must call `check_memory` periodically.
  using Filling = std::function<void(WorkerPool&, const MemoryCheck& check_memory)>;
  /// Starts the simulation from a checkpoint, instead of calling `init`.
  virtual void restore(const ResumePoint& point, const Filling& fill) = 0;
};

}  // namespace weft::detail
