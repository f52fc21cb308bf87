#include "../../../formats/output/csv_writer.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <limits>

namespace weft::detail {
namespace {

class Csv : public testing::Test {
 protected:
  std::string row_of(std::initializer_list<std::string_view> cells) {
    for (const std::string_view cell : cells) csv.text(cell);
    csv.end_row();
    csv.flush();
    return std::exchange(written, "");
  }

  std::string written;
  CsvWriter csv{[this](std::string_view rows) { written += rows; }};
};

TEST_F(Csv, QuotesOnlyTheCellsThatNeedIt) {
  EXPECT_EQ(row_of({"", "plain text", "a,b", "6\" nail", "two\nlines", "a;=1"}),
            ",plain text,\"a,b\",\"6\"\" nail\",\"two\nlines\",\"a;=1\"\n");
  EXPECT_EQ(row_of({""}), "\"\"\n");
}

TEST_F(Csv, TextThatLooksLikeAFormulaStaysTextAndNumbersStayNumbers) {
  EXPECT_EQ(row_of({"=1+1", "+A1", "-1+2", "@SUM", "--1", "-inf", "-"}),
            "'=1+1,'+A1,'-1+2,'@SUM,'--1,'-inf,'-\n");
  EXPECT_EQ(row_of({"\t=1", "\r=1", "=A(1,2)"}), "\"'\t=1\",\"'\r=1\",\"'=A(1,2)\"\n");
  EXPECT_EQ(row_of({"-5", "+5", "-1.5e-3", "a=b"}), "-5,+5,-1.5e-3,a=b\n");
}

TEST_F(Csv, NumbersHaveTheShortestDigitsThatReadBack) {
  csv.real(0.1).real(0.1 + 0.2).real(100000).real(-std::numeric_limits<double>::min());
  csv.whole(std::numeric_limits<std::uint64_t>::max());
  EXPECT_EQ(row_of({}), "0.1,0.30000000000000004,100000,-2.2250738585072014e-308,18446744073709551615\n");
}

TEST_F(Csv, ACellIsWrittenAccordingToItsType) {
  write_cell(csv, true);
  write_cell(csv, std::numeric_limits<std::int64_t>::min());
  write_cell(csv, std::uint8_t{65});
  write_cell(csv, -0.5F);
  write_cell(csv, "=text");
  EXPECT_EQ(row_of({}), "true,-9223372036854775808,65,-0.5,'=text\n");
}

TEST_F(Csv, StreamsWholeRowsOnly) {
  for (int row = 0; row < 20'000; ++row) csv.whole(1234).whole(5678).end_row();
  EXPECT_THAT(written, testing::EndsWith("1234,5678\n"));
  csv.text("unfinished").flush();
  EXPECT_EQ(written.size(), 200'000U);
}

}  // namespace
}  // namespace weft::detail
