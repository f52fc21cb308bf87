// The part of a simulation that does not depend on the model's types.
#pragma once

#include <functional>
#include <memory>
#include <optional>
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

/// Whether `config`, not yet resolved, sets nothing that fixes the number of workers.
bool has_automatic_worker_count(const Config& config);

/// The limit that `lps` and `max_threads` set on the workers, if `threads` is 0.
unsigned most_chosen_threads(const Config& config);

/// What `Config::memory_limit` is unless it is set, if so many threads are yet to be started, and so many
/// processes share the machine's memory.
std::size_t default_memory_limit(unsigned new_threads, unsigned sharers = 1);

/// Validates `config`, and fills in the thread count and the memory limit. Throws `MemoryError` if the model
/// could never fit, in so many `processes`.
Config resolve(Config config, const ModelShape& shape, unsigned processes = 1);

struct ModelHooks {
  PartitionFactory make_partition;
  OutputQueue* records;  ///< Null for a model without any.
  ModelNames names{};
  ObserveHook observe{};  ///< Empty for a model without `observe`.
};

/// Where a simulation stands, apart from its LPs and their events.
struct ResumePoint {
  Time now = 0;
  std::uint64_t committed = 0;
  std::uint64_t injected = 0;
  std::vector<Stamp> stops;  ///< Where runs are yet to stop, in order.
  ObserverState observer{};

  /// And drops those that repeat.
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

/// Throws `MemoryError` if the limit has been reached. From the worker's own thread, or while that is idle.
using MemoryCheck = std::function<void(Worker&)>;

class Engine {
 public:
  /// `config` has been resolved, and outlives the engine.
  static std::unique_ptr<Engine> make(const Config& config, bool chooses_workers, const ModelShape& shape,
                                      ModelHooks hooks);
  virtual ~Engine() = default;

  /// Before anything else: for tests, which force changes that measurement would seldom ask for.
  virtual void replace_policy(std::unique_ptr<TuningPolicy> policy) = 0;
  /// Also for tests: the period of `Grace`.
  virtual void set_grace(Nanoseconds period) = 0;

  /// Whether a run also handles the events at exactly its end time.
  enum class End : bool { excluded, included };
  virtual Result run(Time end, End kind) = 0;
  [[nodiscard]] virtual Time now() const = 0;
  virtual std::optional<Time> next_time() = 0;
  virtual void interrupt() noexcept = 0;
  virtual void on_progress(std::function<void(const Progress&)> callback, double interval_seconds) = 0;
  /// `events` outlives the engine.
  virtual void deliver_trace(OutputQueue& events) = 0;

  /// Throws unless no run is under way. `call` names the caller.
  virtual void require_rest(const char* call) const = 0;
  /// Throws unless the state of `lp` can be read.
  virtual void prepare_to_read(LpId lp) = 0;

  /// The processes that it runs on, or null if it is this one alone.
  [[nodiscard]] virtual Ranks* ranks() const { return nullptr; }
  [[nodiscard]] virtual unsigned rank_of(LpId /*lp*/) const { return 0; }
  /// Calls `read` in the first process, where it can read every state.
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

  /// Brings every LP to one point, and delivers the records before it. Throws what a run would.
  virtual ResumePoint prepare_to_save() = 0;
  /// After that. If `work` throws, the simulation cannot go on.
  virtual void with_workers(const std::function<void(WorkerPool&)>& work) = 0;
  /// Gives the workers their LPs and events. It calls `check_memory` now and then.
  using Filling = std::function<void(WorkerPool&, const MemoryCheck& check_memory)>;
  /// In place of `init`.
  virtual void restore(const ResumePoint& point, const Filling& fill) = 0;
};

}  // namespace weft::detail
