#include "../../../formats/text/toml_depth.hpp"

#include <gtest/gtest.h>

#include <string>

namespace weft::detail {
namespace {

std::string dotted_key(const std::string& part, std::size_t parts) {
  std::string key = part;
  while (--parts > 0) key.append(" . ").append(part);
  return key;
}

TEST(TomlKeys, AreCountedWhateverTheirQuotedPartsHold) {
  for (const char* part : {"a", R"("=")", "'#'", R"("\",")", R"('\')", R"("")"}) {
    EXPECT_EQ(line_of_overlong_key(dotted_key(part, most_key_parts) + " = 1.5"), std::nullopt) << part;
    EXPECT_EQ(line_of_overlong_key("a = 1\n[" + dotted_key(part, most_key_parts + 1) + "]"), 2U) << part;
  }
}

TEST(TomlKeys, AreNotSeenInCommentsStringsOrListsButAreAfterThem) {
  const std::string dots(100, '.');
  const std::string harmless =
      "# it's" + dots + "\na = '" + dots + "'\nb = \"\"\"" + dots + "\n\"\"\"\"\nc = [" +
      "0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1,0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1]\n";
  EXPECT_EQ(line_of_overlong_key(harmless), std::nullopt);
  EXPECT_EQ(line_of_overlong_key(harmless + "d = {" + dotted_key("e", 100) + " = 1}"), 6U);
}

}  // namespace
}  // namespace weft::detail
