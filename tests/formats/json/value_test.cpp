#include "../../../formats/json/value.hpp"

#include <gtest/gtest.h>

#include <limits>

namespace weft::detail {
namespace {

TEST(Value, TextThatIsNotUtf8AndNumbersThatAreNotFiniteStillMakeValidJson) {
  EXPECT_EQ(to_text(Fields{{"name", "a\"\xff"}, {"list", List{std::numeric_limits<double>::infinity(), true}}}),
            "{\"name\":\"a\\\"\xef\xbf\xbd\",\"list\":[null,true]}");
}

}  // namespace
}  // namespace weft::detail
