#include "shares.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace weft::detail {

std::vector<int> share_of_cpus(const std::vector<Cpu>& cpus, const std::vector<std::vector<int>>& masks,
                               std::size_t own) {
  using Core = std::pair<int, int>;  // The NUMA node and the core number.
  std::map<std::vector<std::size_t>, std::map<Core, std::vector<int>>> cores_by_users;
  for (const int id : masks[own]) {
    std::vector<std::size_t> users;
    for (std::size_t user = 0; user < masks.size(); ++user) {
      if (std::ranges::binary_search(masks[user], id)) users.push_back(user);
    }
    const auto cpu = std::ranges::find(cpus, id, &Cpu::id);
    cores_by_users[users][cpu == cpus.end() ? Core(-1, id) : Core(cpu->numa_node, cpu->core)].push_back(id);
  }
  std::vector<int> share;
  for (const auto& [users, cores] : cores_by_users) {
    std::vector<std::vector<int>> units;
    for (const auto& [core, ids] : cores) {
      if (cores.size() >= users.size()) units.push_back(ids);
      for (std::size_t each = 0; cores.size() < users.size() && each < ids.size(); ++each)
        units.push_back({ids[each]});
    }
    const auto turn = static_cast<std::size_t>(std::ranges::find(users, own) - users.begin());
    for (std::size_t unit = 0; units.size() >= users.size() && unit < units.size(); ++unit) {
      if (unit * users.size() / units.size() == turn)
        share.insert(share.end(), units[unit].begin(), units[unit].end());
    }
  }
  std::ranges::sort(share);
  return share;
}

}  // namespace weft::detail
