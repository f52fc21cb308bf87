// Where workers run: on threads, on those of several processes, or on a virtual machine.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "../worker.hpp"
#include "peers.hpp"

namespace weft::detail {

/// The work that the calling thread does periodically during a launch.
class PeriodicTasks {
 public:
  /// The longest pause between two rounds.
  static constexpr Nanoseconds longest_interval = 20'000'000;

  virtual ~PeriodicTasks() = default;
  /// Does one round of the tasks. `now` is the approximate wall-clock time. Returns the delay until the next
  /// round.
  virtual Nanoseconds perform(Nanoseconds now) = 0;
};

/// Everything that takes part in a launch.
struct Participants {
  std::span<const std::unique_ptr<Worker>> workers;
  Launch& launch;
  GvtHelper* helper;
  GvtTally& helper_tally;
  PeriodicTasks& tasks;
};

class Platform {
 public:
  virtual ~Platform() = default;

  /// Sets the number of workers, and whether there is a GVT helper. Call it between launches. If
  /// `caller_works`, the first worker runs on the calling thread. If the system refuses a thread, it throws
  /// `std::system_error` and keeps the previous setting.
  virtual void spawn_threads(WorkerId workers, bool caller_works, bool has_helper) = 0;

  /// The number of threads that have been started. They are kept if the system refuses a further one.
  [[nodiscard]] virtual WorkerId threads() const { return 0; }

  virtual Port& port(WorkerId worker) = 0;

  /// Calls `job` for every worker, on that worker's thread. Waits for all, and rethrows the first exception.
  virtual void for_each_worker(const std::function<void(WorkerId)>& job) = 0;

  /// The same, for use when there are more workers than ever before. Each worker is the first to touch its own
  /// memory.
  virtual void make_workers(const std::function<void(WorkerId)>& make) { for_each_worker(make); }

  /// Steps the workers until the launch is finished. Then every parcel that was sent can be received.
  virtual void run(const Participants& participants) = 0;

  /// The most events that the next worker to be created may handle in one step.
  virtual std::uint32_t longest_batch() { return 1024; }

  /// Whether a worker can see what all others have sent and published.
  [[nodiscard]] virtual bool shares_memory() const { return true; }
  /// Whether memory is nearest to the worker that first touched it.
  [[nodiscard]] virtual bool has_numa_nodes() const { return false; }
  /// Null if all the workers are in this process.
  virtual Peers* peers() { return nullptr; }

  /// On a virtual machine: how long all launches so far have taken there.
  [[nodiscard]] virtual std::optional<double> virtual_seconds() const { return std::nullopt; }
  /// On a virtual machine: advances the clock for work that the calling thread has done between launches.
  virtual void spend(double /*nanoseconds*/) {}

  /// The CPU that a worker is bound to.
  [[nodiscard]] virtual std::optional<int> cpu(WorkerId /*worker*/) const { return std::nullopt; }
};

}  // namespace weft::detail
