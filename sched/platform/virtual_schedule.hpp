// The timing of a virtual machine: either exactly as its costs say, or with random perturbations (erratic).
#pragma once

#include <cmath>
#include <cstdint>
#include <pcg_random.hpp>

#include <weft/api/virtual_machine.hpp>

namespace weft::detail {

class VirtualSchedule {
 public:
  explicit VirtualSchedule(const VirtualMachine& machine)
      : is_erratic_(machine.erratic),
        generator_(machine.schedule_seed, 1),
        // Each seed draws its own parameters, so some schedules mostly stall, some mostly delay, and some do
        // neither.
        stall_chance_(between(1e-3, 0.3)),
        stall_(between(1e3, 3e5)),
        delay_chance_(between(0.01, 1)),
        delay_(between(1e2, 3e5)),
        tick_(std::pow(10, 1.5 + static_cast<double>(machine.schedule_seed % 8) / 2)) {}

  /// A factor on all of one worker's costs.
  double slowness() { return is_erratic_ ? between(0.25, 64) : 1; }
  std::uint32_t longest_batch(std::uint32_t usual) {
    return is_erratic_ ? static_cast<std::uint32_t>(between(1, 64)) : usual;
  }
  /// The pause between two polls. It is capped, because dozens of erratic workers that wait for each other's
  /// pauses would lengthen them until the clocks overflow.
  [[nodiscard]] double pause(double wanted) const { return is_erratic_ && wanted > 1e8 ? 1e8 : wanted; }
  /// Time lost after a step.
  double stall() { return now_and_then(stall_chance_, stall_); }
  /// Time added to a parcel's latency.
  double delay() { return now_and_then(delay_chance_, delay_); }
  /// In a cluster, a constant extra latency for every parcel on one link.
  [[nodiscard]] double distance(std::uint64_t from, std::uint64_t to) const {
    return (from + 2 * to) % 3 == 0 ? 4 * delay_ : 0;
  }
  /// The apparent time to copy or restore a state. It ranges from negligible to longer than waiting for GVT.
  std::int64_t tick() { return is_erratic_ ? static_cast<std::int64_t>(tick_ * between(0.25, 4)) : 0; }

 private:
  double uniform() { return generator_() * 0x1p-32; }
  double between(double low, double high) { return low * std::pow(high / low, uniform()); }
  double now_and_then(double chance, double longest) {
    return is_erratic_ && uniform() < chance ? longest * uniform() : 0;
  }

  bool is_erratic_;
  pcg32 generator_;
  double stall_chance_;
  double stall_;
  double delay_chance_;
  double delay_;
  double tick_;
};

}  // namespace weft::detail
