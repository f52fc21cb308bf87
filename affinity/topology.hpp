// The machine's CPUs as plain data: which of them workers would run on, and why not the others.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include <weft/api/choices.hpp>

namespace weft::detail {

enum class CpuUse {
  used,          ///< A worker is bound to it or, with `Pin::none`, may run on it.
  outside_mask,  ///< The affinity mask (`taskset`) or the cgroup's cpuset forbids it.
  smt_sibling,   ///< It shares its core with a preferred CPU, and there are too few workers to need it.
  over_quota,    ///< The CPU quota allows fewer cores than there are.
  not_needed,    ///< Fewer threads were asked for.
};

/// A few words for people, such as "outside the affinity mask".
std::string_view describe(CpuUse use);

/// One hardware thread.
struct Cpu {
  int id = 0;  ///< The operating system's number, as `taskset` takes it.
  int package = 0;
  int numa_node = 0;
  int core = 0;  ///< Numbered over the whole machine, by L3 cache. SMT siblings have the same number.
  int kind = 0;  ///< On a machine with several kinds of core, higher is faster.
  CpuUse use = CpuUse::not_needed;
  std::vector<unsigned> workers{};  ///< The workers bound to it. Several if there are more workers than CPUs.
  int l3_cache = 0;                 ///< Numbered over the whole machine. 0 if it is not known.
};

struct Topology {
  std::vector<Cpu> cpus;        ///< Every CPU of the machine, by `id`.
  std::vector<int> mask;        ///< The CPUs that the calling thread may use, ascending.
  std::optional<double> quota;  ///< The cgroup's CPU quota, in CPUs, if there is one.
  unsigned workers = 1;
  unsigned capacity = 1;   ///< How many threads can run at once, within the mask and the quota.
  std::vector<int> order;  ///< The CPU of each worker. Empty with `Pin::none`.
  bool synthetic = false;  ///< hwloc was told to describe another machine, so no thread will be bound.
};

/// Where a simulation started from the calling thread would put `threads` workers (0: one per usable core).
Topology topology(unsigned threads = 0, Pin pin = Pin::compact);

}  // namespace weft::detail
