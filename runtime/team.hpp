// The workers of one simulation, as the calling thread handles them between runs.
#pragma once

#include <atomic>
#include <memory>
#include <vector>

#include "weft/runtime/engine.hpp"
#include "weft/sched/platform/platform.hpp"
#include "weft/sched/sync/channels.hpp"
#include "weft/sched/throttle.hpp"

namespace weft::detail {

class Team {
 public:
  Team(const Config& config, MemoryMeter& memory);

  /// Makes the workers, each on its own thread, and has them call `init`. `now_and_then` may throw to give up.
  void initialise(const PartitionFactory& make_partition, const std::function<void(Worker&)>& now_and_then);

  /// Lets the workers run from the true GVT `start` towards `limit`. They may leave off anywhere.
  void launch(const Stamp& start, const Stamp& limit, const std::atomic<bool>* interrupt,
              const std::function<Nanoseconds()>& supervise);

  /// Finds the true GVT, or `limit` if that is earlier, and makes it final: all before it is committed, all
  /// speculation beyond it undone, and nothing is in transit.
  Stamp settle(const Stamp& limit);

  /// The halt that ends a run at `gvt`, if any. An error comes before a stop.
  [[nodiscard]] const Halt* halt_at(const Stamp& gvt) const;
  /// The latest event that any worker has committed.
  [[nodiscard]] Stamp frontier() const;
  [[nodiscard]] bool has_events() const;

  [[nodiscard]] const std::vector<std::unique_ptr<Worker>>& workers() const { return workers_; }
  [[nodiscard]] Worker& owner_of(LpId lp) const { return *workers_[owners_.of(lp)]; }
  [[nodiscard]] const Platform& platform() const { return *platform_; }
  [[nodiscard]] const GvtTally& helper_tally() const { return helper_tally_; }
  /// The most events that a worker held uncommitted when the team last settled.
  [[nodiscard]] std::uint64_t last_depth() const { return last_depth_; }

 private:
  [[nodiscard]] std::unique_ptr<Synchronisation> make_synchronisation(const Stamp& start) const;
  void exchange_parcels();

  const Config& config_;
  MemoryMeter& memory_;
  Owners owners_;
  std::optional<Channels> channels_;  // For the conservative modes.
  std::vector<std::unique_ptr<ThrottlePolicy>> throttles_;
  std::unique_ptr<Platform> platform_;
  std::vector<std::unique_ptr<Worker>> workers_;
  GvtTally helper_tally_;
  std::uint64_t last_depth_ = 0;
};

}  // namespace weft::detail
