#include "cgroup.hpp"

#include <algorithm>
#include <charconv>
#include <optional>
#include <utility>

#include "kernel_file.hpp"

namespace weft::detail {
namespace {

struct Membership {
  std::string_view group;
  bool unified;
};

bool lists(std::string_view list, std::string_view name) {
  const auto names = split_fields(list, ',');
  return std::ranges::find(names, name) != names.end();
}

/// The mount table writes blanks and backslashes as a backslash and three octal digits.
std::string unescape(std::string_view field) {
  std::string text;
  for (std::size_t at = 0; at < field.size(); ++at) {
    char character = field[at];
    if (character == '\\' && at + 3 < field.size()) {
      std::from_chars(field.data() + at + 1, field.data() + at + 4, character, 8);
      at += 3;
    }
    text += character;
  }
  return text;
}

/// Each line of `table` has the form "number:controllers:group". A controller that no v1 hierarchy lists
/// belongs to v2.
std::optional<Membership> find_membership(std::string_view table, std::string_view controller) {
  std::optional<Membership> unified;
  for (std::string_view line : split_fields(table, '\n')) {
    line.remove_prefix(line.find(':') + 1);
    const std::size_t colon = line.find(':');
    if (colon == std::string_view::npos) continue;
    if (lists(line.substr(0, colon), controller)) return Membership{line.substr(colon + 1), false};
    if (colon == 0) unified = Membership{line.substr(1), true};
  }
  return unified;
}

/// The names that lead from `ancestor` down to `group`, if it is an ancestor.
std::optional<std::vector<std::string_view>> path_below(std::string_view ancestor, std::string_view group) {
  const auto prefix = split_fields(ancestor, '/');
  const auto names = split_fields(group, '/');
  const auto [unmatched, below] = std::ranges::mismatch(prefix, names);
  if (unmatched != prefix.end() || (below != names.end() && *below == "..")) return std::nullopt;
  return std::vector<std::string_view>(below, names.end());
}

}  // namespace

Cgroups::Cgroups(std::string root) : root_(std::move(root)) {
  const std::string table = read_kernel_file(root_ + "/proc/self/mountinfo");
  for (const std::string_view line : split_fields(table, '\n')) {
    // "id parent device group directory options... - type source options"
    const std::size_t dash = line.find(" - cgroup");
    if (dash == std::string_view::npos) continue;
    const auto where = split_fields(line.substr(0, dash), ' ');
    const auto what = split_fields(line.substr(dash + 3), ' ');
    if (where.size() < 5) continue;
    mounts_.push_back({unescape(where[3]), unescape(where[4]), std::string(what.back()), what[0] == "cgroup2"});
  }
}

const Cgroups& Cgroups::of_this_process() {
  // Never destroyed, so that a simulation can still be run from the destructor of a static object.
  static const auto* const cgroups = new Cgroups("");
  return *cgroups;
}

std::vector<std::string> Cgroups::directories(std::string_view controller) const {
  const std::string table = read_kernel_file(root_ + "/proc/self/cgroup");
  const auto membership = find_membership(table, controller);
  if (!membership) return {};
  for (const Mount& mount : mounts_) {
    if (mount.unified != membership->unified || !(mount.unified || lists(mount.options, controller))) continue;
    const auto names = path_below(mount.group, membership->group);
    if (!names) continue;
    std::vector<std::string> found{root_ + mount.directory};
    for (const std::string_view name : *names) found.push_back(found.back() + '/' + std::string(name));
    std::ranges::reverse(found);
    return found;
  }
  return {};
}

}  // namespace weft::detail
