#include "../../base/text.hpp"

#include <gtest/gtest.h>

#include "../../base/utf8.hpp"

namespace weft::detail {
namespace {

TEST(Printable, HasASpaceForEachControlCharacterAndKeepsAllElse) {
  EXPECT_EQ(printable("a\x1B[2J\x7F\u0080\u009B\u009F|\x9B|\n\t"), "a [2J    | |  ");
  EXPECT_EQ(printable("a\r\n", "\n"), "a \n");
  // Some bytes of these characters have the values of C1 control codes. The last character is in Latin-1.
  const std::string letters = "\u00A0€Ś😀 caf\xE9";
  EXPECT_EQ(printable(letters), letters);
}

TEST(WholeCharacters, AreAllThatACutLeaves) {
  EXPECT_EQ(whole_characters("a😀b", 4), "a");
  EXPECT_EQ(whole_characters("a😀b", 5), "a😀");
  EXPECT_EQ(whole_characters("ab", 9), "ab");
}

}  // namespace
}  // namespace weft::detail
