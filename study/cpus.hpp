// Which CPUs the runs of a study use.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "../catalog/options/option.hpp"

namespace weft::detail {

/// `--cpus`, which sets `Settings::cpus`.
Option cpus_option();

/// The CPUs that a value of `--cpus` stands for, in ascending order. Throws `ConfigError` if there are none, or
/// if the calling thread may not use one of them.
std::vector<int> cpus_named(const std::string& name);

/// The CPU that the first worker gets among `cpus`, or among all usable CPUs if the list is empty.
int first_cpu_of(const std::vector<int>& cpus);

/// The workers of a resolved setting, plus the helper thread of its GVT algorithm if it has one.
unsigned busy_threads(const Settings& settings);

/// While it exists, the calling thread and any thread that it starts run only on the given CPUs. It does
/// nothing if the list is empty, or if hwloc describes another machine.
class ScopedCpus {
 public:
  explicit ScopedCpus(const std::vector<int>& cpus);
  ScopedCpus(const ScopedCpus&) = delete;
  ScopedCpus& operator=(const ScopedCpus&) = delete;
  ~ScopedCpus();

  [[nodiscard]] bool is_in_effect() const { return previous_.has_value(); }

 private:
  std::optional<std::vector<int>> previous_;
};

}  // namespace weft::detail
