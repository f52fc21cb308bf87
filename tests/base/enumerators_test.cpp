#include "../../base/enumerators.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdint>
#include <stdexcept>

namespace weft::detail {
namespace {

enum class Tide : std::uint8_t { ebb, slack_water, flood2 };

TEST(Enumerators, AreListedInOrder) {
  EXPECT_EQ(enumerator_count<Tide>(), 3U);
  EXPECT_THAT(enumerators<Tide>, testing::ElementsAre(Tide::ebb, Tide::slack_water, Tide::flood2));
}

TEST(Enumerators, HaveTheirNamesWithoutTheirScope) {
  EXPECT_EQ(enumerator_name(Tide::slack_water), "slack_water");
  EXPECT_EQ(enumerator_name(Tide::flood2), "flood2");
  EXPECT_THROW(enumerator_name(static_cast<Tide>(3)), std::out_of_range);
}

}  // namespace
}  // namespace weft::detail
