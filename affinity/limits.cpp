#include "limits.hpp"

#include <algorithm>

#include "kernel_file.hpp"
#include "recent_figure.hpp"

namespace weft::detail {
namespace {

/// v1 has no special value for "no limit". It reports the last whole page below 2^63.
constexpr std::uint64_t no_memory_limit = std::uint64_t{1} << 62;

template <typename Number>
std::optional<Number> tighter(std::optional<Number> one, std::optional<Number> other) {
  if (one && other) return std::min(*one, *other);
  return one ? one : other;
}

std::optional<std::uint64_t> read_number(const std::string& path) {
  return leading_number(read_kernel_file(path));
}

std::optional<double> share(std::optional<std::uint64_t> quota, std::optional<std::uint64_t> period) {
  if (!quota || !period || *period == 0) return std::nullopt;
  return static_cast<double>(*quota) / static_cast<double>(*period);
}

std::optional<double> quota_of(const std::string& group) {
  const std::string maximum = read_kernel_file(group + "/cpu.max");
  if (const auto fields = split_fields(maximum, ' '); fields.size() == 2) {
    return share(leading_number(fields[0]), leading_number(fields[1]));
  }
  return share(read_number(group + "/cpu.cfs_quota_us"), read_number(group + "/cpu.cfs_period_us"));
}

std::optional<std::uint64_t> headroom_of(const std::string& group, bool is_topmost) {
  // Above memory.high a process is not killed, but it is slowed to a crawl.
  auto limit = tighter(read_number(group + "/memory.max"), read_number(group + "/memory.high"));
  const bool unified = limit.has_value();
  if (!unified) limit = read_number(group + "/memory.limit_in_bytes");
  if (!limit) return std::nullopt;
  const std::string statistics =
      is_topmost || *limit < no_memory_limit ? read_kernel_file(group + "/memory.stat") : "";
  // Under v1, this is the only way to learn the limits of ancestors that a container cannot see.
  if (!unified) limit = tighter(limit, keyed_number(statistics, "hierarchical_memory_limit"));
  if (*limit >= no_memory_limit) return std::nullopt;

  const std::string scope = unified ? "" : "total_";
  const std::uint64_t cached = keyed_number(statistics, scope + "active_file").value_or(0) +
                               keyed_number(statistics, scope + "inactive_file").value_or(0);
  const std::uint64_t usage =
      read_number(group + (unified ? "/memory.current" : "/memory.usage_in_bytes")).value_or(0);
  return *limit - std::min(*limit, usage - std::min(usage, cached));
}

}  // namespace

std::optional<double> cpu_quota(const Cgroups& cgroups) {
  std::optional<double> quota;
  for (const std::string& group : cgroups.directories("cpu")) quota = tighter(quota, quota_of(group));
  return quota;
}

std::optional<double> recent_cpu_quota() {
  constexpr double none = -1;
  static constinit RecentFigure<double> recent;
  const double quota = recent.get([&] { return cpu_quota(Cgroups::of_this_process()).value_or(none); });
  return quota == none ? std::nullopt : std::optional(quota);
}

std::optional<std::uint64_t> memory_headroom(const Cgroups& cgroups) {
  std::optional<std::uint64_t> bytes;
  const std::vector<std::string> groups = cgroups.directories("memory");
  for (const std::string& group : groups) bytes = tighter(bytes, headroom_of(group, group == groups.back()));
  return bytes;
}

}  // namespace weft::detail
