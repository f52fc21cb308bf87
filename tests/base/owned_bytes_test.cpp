#include "../../base/owned_bytes.hpp"

#include <gtest/gtest.h>

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace weft::detail {
namespace {

TEST(OwnedBytes, CountsTheElementsOfNestedContainersInAStruct) {
  struct Tree {
    std::vector<Tree> children;
    std::map<int, std::string> notes;
  };
  const Tree leaf{{}, {{1, std::string(1000, 'x')}}};
  const std::size_t of_leaf = sizeof(std::pair<int, std::string>) + 1000;
  EXPECT_EQ(owned_bytes(leaf), of_leaf);
  EXPECT_EQ(owned_bytes(Tree{{leaf, leaf}, {}}), 2 * (sizeof(Tree) + of_leaf));
}

TEST(OwnedBytes, NeverCountsMoreThanAValueOwns) {
  EXPECT_EQ(owned_bytes(std::vector<bool>(800)), 100U);
  EXPECT_EQ(owned_bytes(std::make_shared<std::vector<int>>(1000)), 0U);
}

}  // namespace
}  // namespace weft::detail
