#include "../../affinity/shares.hpp"

#include <gmock/gmock.h>

#include "../../affinity/machine.hpp"

namespace weft::detail {
namespace {

using Masks = std::vector<std::vector<int>>;

Masks shares_of(const Masks& masks) {
  const Machine machine = synthetic_machine("package:2 numa:1 core:2 pu:2");
  Masks shares;
  for (std::size_t own = 0; own < masks.size(); ++own)
    shares.push_back(share_of_cpus(machine.cpus, masks, own));
  return shares;
}

TEST(CpuShares, AreWholeNeighbouringCoresWhileThoseGoRound) {
  const std::vector all{0, 1, 2, 3, 4, 5, 6, 7};
  EXPECT_EQ(shares_of({all, all}), (Masks{{0, 1, 2, 3}, {4, 5, 6, 7}}));
  EXPECT_EQ(shares_of({all, all, all}), (Masks{{0, 1, 2, 3}, {4, 5}, {6, 7}}));
  EXPECT_EQ(shares_of({{0, 1}, {0, 1}}), (Masks{{0}, {1}}));
  EXPECT_EQ(shares_of({{0, 1}, {0, 1}, {0, 1}}), Masks(3));
}

TEST(CpuShares, KeepWithinWhatALauncherHasBoundEachTo) {
  EXPECT_EQ(shares_of({{0, 1, 2, 3}, {4, 5}, {0, 1, 2, 3}}), (Masks{{0, 1}, {4, 5}, {2, 3}}));
  EXPECT_EQ(shares_of({{0, 1, 2, 3, 4, 5}, {2, 3, 4, 5, 6}}), (Masks{{0, 1, 2, 3}, {4, 5, 6}}));
}

}  // namespace
}  // namespace weft::detail
