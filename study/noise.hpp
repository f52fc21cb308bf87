// Measures how much of a run's time other programs, or a hypervisor, took from its workers.
#pragma once

#include <map>
#include <span>
#include <string>

#include "../formats/json/place.hpp"

namespace weft::detail {

/// In seconds. One delayed worker holds up all the others, so the delays are the greatest and not the sums.
struct Noise {
  double cpu = 0;        ///< The CPU time of the whole process.
  double run_delay = 0;  ///< The longest time that one worker was ready to run, but waited for a CPU.
  double steal = 0;      ///< The longest time that a hypervisor took from one of the run's CPUs.

  [[nodiscard]] double lost() const { return run_delay + steal; }
};

/// The kernel's counters at one moment, in seconds. Those that the system does not report are missing.
struct NoiseCounters {
  struct Thread {
    double running = 0;
    double waiting = 0;
  };
  double cpu = 0;
  std::map<std::string, Thread> threads{};  ///< Of this process, by their number.
  std::map<int, double> steal{};            ///< By CPU.
};

/// `proc` is where the proc file system is mounted.
NoiseCounters read_noise_counters(const std::string& proc = "/proc");

/// The workers are taken to be the `workers` threads that ran the longest. That leaves out a thread that only
/// supervises them, and whose waiting delays nobody.
Noise noise_between(const NoiseCounters& before, const NoiseCounters& after, unsigned workers,
                    std::span<const int> cpus);

Fields noise_fields(const Noise& noise);
/// All 0 for a run that was stored before these figures were recorded.
Noise read_noise(const JsonPlace& run);

}  // namespace weft::detail
