#include "memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <limits>

#include "kernel_file.hpp"
#include "limits.hpp"

namespace weft::detail {
namespace {

constexpr std::uint64_t unlimited = std::numeric_limits<std::size_t>::max();
constexpr std::uint64_t kibibyte = 1024;

std::uint64_t left_in_machine() {
  if (const auto left = keyed_number(read_kernel_file("/proc/meminfo"), "MemAvailable:"))
    return *left * kibibyte;
  return static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) *
         static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

/// What is left of a `ulimit`. `usage_key` is the line of /proc/self/status that counts against it.
std::uint64_t left_in_resource(int resource, std::string_view usage_key) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  const std::uint64_t used =
      keyed_number(read_kernel_file("/proc/self/status"), usage_key).value_or(0) * kibibyte;
  return limit.rlim_cur - std::min<std::uint64_t>(limit.rlim_cur, used);
}

}  // namespace

MemoryBound tightest_memory_bound() {
  return std::ranges::min({MemoryBound{left_in_machine(), nullptr},
                           {memory_headroom(Cgroups::of_this_process()).value_or(unlimited),
                            "the memory limit of the job or container (its cgroup)"},
                           {left_in_resource(RLIMIT_AS, "VmSize:"), "the limit on address space (ulimit -v)"},
                           {left_in_resource(RLIMIT_DATA, "VmData:"), "the limit on data (ulimit -d)"}},
                          {}, &MemoryBound::left);
}

std::size_t available_memory() { return tightest_memory_bound().left; }

std::optional<std::size_t> address_space_left() {
  const std::uint64_t left =
      std::min(left_in_resource(RLIMIT_AS, "VmSize:"), left_in_resource(RLIMIT_DATA, "VmData:"));
  return left == unlimited ? std::nullopt : std::optional<std::size_t>(left);
}

std::size_t resident_memory() {
  const std::string sizes = read_kernel_file("/proc/self/statm");
  const std::vector<std::string_view> pages = split_fields(sizes, ' ');
  if (pages.size() < 3) return 0;
  const std::uint64_t own = leading_number(pages[1]).value_or(0) - leading_number(pages[2]).value_or(0);
  return own * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

std::size_t page_faults() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::size_t>(usage.ru_minflt + usage.ru_majflt);
}

}  // namespace weft::detail
