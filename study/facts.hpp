// What a study was measured on. People publish these facts, so they include no host name and no path.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "../formats/json/place.hpp"

namespace weft::detail {

/// The time for one CPU to see what another has written.
struct CoreLatencies {
  std::vector<int> cpus{};
  std::vector<std::vector<double>>
      nanoseconds{};  ///< A row and a column for each of `cpus`. The diagonal is 0.
};

struct MachineFacts {
  std::string cpu_model;
  unsigned cores = 1;
  unsigned usable_cores = 1;  ///< Within the affinity mask and the CPU quota.
  std::uint64_t memory_bytes = 0;
  Fields environment{};       ///< As `read_environment` gives it. Empty in the studies of earlier releases.
  CoreLatencies latencies{};  ///< Measured only by `weft bench`.
};

struct BuildFacts {
  std::string version;
  std::string compiler;
  std::string build_type;
  std::string flags{};
  std::string commit{};  ///< Empty if it is not known.
};

/// The kernel, and its settings that affect speed, as they apply to `cpu`. What the system does not report is
/// null. `root` is put in front of /proc and /sys.
Fields read_environment(int cpu, const std::string& root = "");

MachineFacts machine_facts();

/// Describes Weft's library. A user's model may have been compiled differently. The commit is taken from
/// `program_version`, such as "0.3.0 (commit 1a2b3c4d5e)".
BuildFacts build_facts(const std::string& program_version = "");

/// Now, in UTC: "2026-03-01T12:00:00Z".
std::string date_text();

Fields machine_fields(const MachineFacts& machine);
Fields build_fields(const BuildFacts& build);
MachineFacts read_machine(const JsonPlace& stored);
BuildFacts read_build(const JsonPlace& stored);

}  // namespace weft::detail
