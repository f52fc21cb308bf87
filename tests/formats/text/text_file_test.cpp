#include "../../../formats/text/text_file.hpp"

#include <gtest/gtest.h>

#include "../graph/files.hpp"

namespace weft::detail {
namespace {

using test::encoded;
using test::gzipped;
using testing::HasSubstr;

std::string text_at(const std::string& path, const std::string& encoding = "",
                    std::size_t limit = largest_text) {
  try {
    return read_text(path, encoding, limit);
  } catch (const ConfigError& error) {
    return error.what();
  }
}

std::string text_of(std::string_view bytes, const std::string& encoding = "",
                    std::size_t limit = largest_text) {
  return text_at(test::TemporaryFile(bytes).path(), encoding, limit);
}

TEST(TextFile, EveryEncodingAndLineEndReadsAsUtf8WithNewlines) {
  const std::string text = "café\r\n€ 5\rŠ\n\nend";
  for (const std::string& bytes :
       {text, "\uFEFF" + text, text + "\x1A", encoded(text, "WINDOWS-1252"), encoded(text, "UTF-16LE"),
        encoded(text, "UTF-16BE"), encoded("\uFEFF" + text, "UTF-16LE"),
        encoded("\uFEFF" + text, "UTF-16BE")}) {
    EXPECT_EQ(text_of(bytes), "café\n€ 5\nŠ\n\nend\n");
    EXPECT_EQ(text_of(gzipped(bytes.substr(0, 5)) + gzipped(bytes.substr(5))), "café\n€ 5\nŠ\n\nend\n");
  }
}

TEST(TextFile, CharactersAndLineEndsMayStraddleBlocks) {
  std::string windows;
  std::string expected;
  for (int line = 0; line < 70'000; ++line) {
    windows += "a😀\r\n";
    expected += "a😀\n";
  }
  EXPECT_TRUE(text_of(windows) == expected);
  EXPECT_TRUE(text_of(gzipped(encoded(windows, "UTF-16BE"))) == expected);
}

TEST(TextFile, AGivenEncodingIsObeyed) {
  EXPECT_EQ(text_of(encoded("Łódź\n", "WINDOWS-1250"), "windows-1250"), "Łódź\n");
  EXPECT_THAT(text_of("a\ncaf\xE9\n", "utf-8"), HasSubstr(":2: the text is not valid utf-8"));
  EXPECT_THAT(text_of("a", "klingon"), HasSubstr("'klingon' is unknown"));
}

TEST(TextFile, APipeIsRead) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  const std::string bytes = gzipped("0 1\n");
  ASSERT_GT(write(ends[1], bytes.data(), bytes.size()), 0);
  close(ends[1]);
  EXPECT_EQ(text_at("/dev/fd/" + std::to_string(ends[0])), "0 1\n");
  close(ends[0]);
}

TEST(TextFile, WhatIsNotTextIsRefusedWithTheCause) {
  EXPECT_THAT(text_at(test::TemporaryFile().path() + ".absent"), HasSubstr("No such file"));
  EXPECT_THAT(text_at(testing::TempDir()), HasSubstr("Is a directory"));
  EXPECT_THAT(text_of("a\n\1\2\3"), HasSubstr(":2: the file is not text"));
  EXPECT_THAT(text_of("PK\3\4"), HasSubstr("workbook"));
  EXPECT_THAT(text_of("café\ncaf\xE9\n"), HasSubstr(":2: the file mixes encodings"));
  EXPECT_THAT(text_of(encoded("a\nb", "UTF-16LE") + "c"), HasSubstr(":2: the text is not valid UTF-16LE"));
}

TEST(TextFile, DamagedGzipIsRefused) {
  std::string bytes = gzipped("0 1\n1 2\n");
  EXPECT_THAT(text_of(bytes.substr(0, bytes.size() - 1)), HasSubstr("truncated"));
  bytes[bytes.size() - 8] ^= 1;
  EXPECT_THAT(text_of(bytes), HasSubstr("corrupt"));
}

TEST(TextFile, AFileBeyondTheLimitOrAGzipBombIsRefused) {
  EXPECT_THAT(text_of(gzipped(std::string(2000, 'a')), "", 1000), HasSubstr("limit of 1000 bytes"));
  const std::string member = gzipped(std::string(1U << 20U, ' '));
  std::string bomb;
  for (int count = 0; count < 60; ++count) bomb += member;
  EXPECT_THAT(text_of(bomb), HasSubstr("expands more than"));
}

}  // namespace
}  // namespace weft::detail
