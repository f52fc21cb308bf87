// The part of a simulation that does not depend on the model's types.
#pragma once

#include <functional>
#include <memory>

#include "weft/runtime/config.hpp"
#include "weft/runtime/result.hpp"
#include "weft/sched/events/envelope.hpp"
#include "weft/sched/partition/partition.hpp"

namespace weft::detail {

/// What the engine needs to know of a model's types.
struct ModelShape {
  std::size_t lp_bytes;
  std::size_t event_bytes;
  bool owns_heap;  ///< Its values may hold memory that the engine cannot see.
};

/// Validates `config`, and fills in the thread count and the memory limit. Throws `MemoryError` if the model
/// could never fit.
Config resolve(Config config, const ModelShape& shape);

struct ModelHooks {
  PartitionFactory make_partition;
  /// Delivers the committed records before a bound.
  std::function<void(const Stamp&)> deliver_records;
};

class Engine {
 public:
  /// `config` has been resolved, and outlives the engine.
  static std::unique_ptr<Engine> make(const Config& config, const ModelShape& shape, ModelHooks hooks);
  virtual ~Engine() = default;

  virtual Result run_until(Time end, bool wants_records) = 0;
  virtual void interrupt() noexcept = 0;
  virtual void on_progress(std::function<void(const Progress&)> callback, double interval_seconds) = 0;

  /// Throws unless no run is under way. `call` names the caller.
  virtual void require_rest(const char* call) const = 0;
  /// Throws unless the state of `lp` can be read.
  virtual void prepare_to_read(LpId lp) = 0;

  struct Injection {
    Partition& partition;
    Header header;
  };
  /// Where an event from outside goes, and its place in the order.
  virtual Injection prepare_to_inject(LpId to, Time time) = 0;
};

}  // namespace weft::detail
