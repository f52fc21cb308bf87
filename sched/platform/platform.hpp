// Where workers run: on the calling thread, on pinned threads of their own, or on a virtual machine.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "weft/sched/worker.hpp"

namespace weft::detail {

/// Everybody who takes part in a run.
struct Crew {
  std::span<const std::unique_ptr<Worker>> workers;
  Run& run;
  GvtHelper* helper;
  GvtTally& helper_tally;
  /// Called now and then on the thread that started the run. Returns how soon it wants to be called again.
  std::function<Nanoseconds()> supervise;
};

class Platform {
 public:
  virtual ~Platform() = default;

  virtual Port& port(WorkerId worker) = 0;

  /// Calls `job` for every worker, where that worker runs. Waits for all, and rethrows the first exception.
  virtual void for_each_worker(const std::function<void(WorkerId)>& job) = 0;

  /// Steps the workers until the run is finished. Then every parcel that was sent can be received.
  virtual void run(const Crew& crew) = 0;

  /// The most events that a worker, about to be made, may handle in one step.
  virtual std::uint32_t longest_batch() { return 1024; }

  /// On a virtual machine: how long all runs so far have taken there.
  [[nodiscard]] virtual std::optional<double> virtual_seconds() const { return std::nullopt; }

  /// The CPU that a worker is bound to.
  [[nodiscard]] virtual std::optional<int> cpu(WorkerId /*worker*/) const { return std::nullopt; }
};

/// One worker, on the calling thread.
std::unique_ptr<Platform> make_inline_platform();

}  // namespace weft::detail
