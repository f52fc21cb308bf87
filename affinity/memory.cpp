#include "memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <limits>

#include "kernel_file.hpp"
#include "limits.hpp"
#include "recent_figure.hpp"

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

/// The columns of /proc/self/statm, which is several times quicker to read than /proc/self/status.
enum class Size : std::size_t { mapped = 0, resident = 1, resident_files = 2, data_and_stack = 5 };

/// In bytes, or 0 if the system does not report it.
std::uint64_t size_in(std::string_view statm, Size size) {
  for (auto skipped = static_cast<std::size_t>(size); skipped > 0; --skipped) {
    const std::size_t space = statm.find(' ');
    if (space == std::string_view::npos) return 0;
    statm.remove_prefix(space + 1);
  }
  return leading_number(statm).value_or(0) * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

/// What is left of a `ulimit`, against which `usage` counts.
std::uint64_t left_in_resource(int resource, Size usage) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  const std::uint64_t used = size_in(read_kernel_file("/proc/self/statm"), usage);
  return limit.rlim_cur - std::min<std::uint64_t>(limit.rlim_cur, used);
}

MemoryBound physical_bound() {
  return std::ranges::min({MemoryBound{left_in_machine(), nullptr},
                           {memory_headroom(Cgroups::of_this_process()).value_or(unlimited),
                            "the memory limit of the job or container (its cgroup)"}},
                          {}, &MemoryBound::left);
}

}  // namespace

MemoryBound tightest_memory_bound() {
  return std::ranges::min(
      {physical_bound(),
       {left_in_resource(RLIMIT_AS, Size::mapped), "the limit on address space (ulimit -v)"},
       {left_in_resource(RLIMIT_DATA, Size::data_and_stack), "the limit on data (ulimit -d)"}},
      {}, &MemoryBound::left);
}

std::size_t available_memory() { return tightest_memory_bound().left; }

std::size_t recent_physical_memory() {
  static constinit RecentFigure<std::size_t> recent;
  return recent.get([] { return physical_bound().left; });
}

std::optional<std::size_t> address_space_left() {
  const std::uint64_t left =
      std::min(left_in_resource(RLIMIT_AS, Size::mapped), left_in_resource(RLIMIT_DATA, Size::data_and_stack));
  return left == unlimited ? std::nullopt : std::optional<std::size_t>(left);
}

std::size_t resident_memory() {
  std::array<char, 64> buffer{};  // Room for three 64-bit numbers.
  const std::string_view sizes = read_kernel_file("/proc/self/statm", buffer);
  return size_in(sizes, Size::resident) - size_in(sizes, Size::resident_files);
}

std::size_t page_faults() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::size_t>(usage.ru_minflt + usage.ru_majflt);
}

}  // namespace weft::detail
