#include <gtest/gtest.h>

#include "files.hpp"

namespace weft::detail {
namespace {

using test::reading;
using test::refusal;

TEST(GraphRefusal, ABadRowIsNamedWithItsLineAndCause) {
  for (const auto& [row, cause] :
       std::initializer_list<std::pair<std::string, const char*>>{{"7", "expected 2 fields"},
                                                                  {"1,2", "--delimiter"},
                                                                  {"1 2 3 4", "--columns"},
                                                                  {"1 2x", "--named-nodes"},
                                                                  {"1 -2", "not '-2'"},
                                                                  {"1 2 -1", "weight of 0 or more"},
                                                                  {"1 2 nan", "not 'nan'"},
                                                                  {"1 2 1e999", "not '1e999'"},
                                                                  {"1 2 5 %", "--columns"},
                                                                  {"1 2 {'weight': -1}", "weight of 0 or more"},
                                                                  {"\"1 2", "quotes"},
                                                                  {"1 #2", "comment"}}) {
    EXPECT_THAT(reading("# title\n0 1\n0 2\n" + row + "\n0 3\n"), refusal(4, cause));
  }
  EXPECT_THAT(reading("a,b\nb,c\n,c\n"), refusal(3, "no node in column 1"));
  EXPECT_THAT(reading("id,from,to,kind\n1,a,b,x\n2,c,y\n"), refusal(3, "expected 4 fields"));
}

TEST(GraphRefusal, AFileWithoutEdgesIsRefused) {
  for (const char* file : {"", "\n\n", "# nothing\n", "source,target\n"})
    EXPECT_THAT(reading(file), refusal(0, "no edges"));
  EXPECT_THAT(reading("digraph G {\na -> b\n}\n"), refusal(1, "DOT"));
}

TEST(GraphRefusal, AFourthFieldAfterCommasNeedsAnOption) {
  EXPECT_THAT(reading("1,2,3,5\n"), refusal(1, "--decimal comma or --columns"));
  EXPECT_THAT(reading("from,to,weight\n1,2,3,5\n"), refusal(2, "ambiguous"));
  EXPECT_EQ(reading("1,2,3,5\n2,3,4\n", {.decimal = Decimal::comma}), "1-2=3.5 2-3=4");
  EXPECT_EQ(reading("1,2,3,5\n", {.columns = "1:2:4"}), "1-2=5");
}

TEST(GraphRefusal, AFirstRowThatMayBeAHeaderNeedsAnOption) {
  const char* const file = "person,friend\na,b\nb,c\n";
  EXPECT_THAT(reading(file), refusal(1, "--header yes or --header no"));
  EXPECT_EQ(reading(file, {.header = HasHeader::yes}), "a-b b-c");
  EXPECT_EQ(reading(file, {.header = HasHeader::no}), "a-b b-c friend-person");
}

TEST(GraphRefusal, AHeadingThatMayBeAnEdgeIsNeverDropped) {
  for (const char* file : {"source target\nsource a\na target\n", "a b oops\nb c 2\nc a 3\n", "a\na b\nb c\n",
                           "a b\nb,c\nc,a\n"}) {
    EXPECT_THAT(reading(file), refusal(1, "ambiguous")) << file;
  }
  EXPECT_EQ(reading("a\na b\nb c\n", {.skip_lines = 1}), "a-b b-c");
}

TEST(GraphRefusal, ALineOfCountsIsNotTakenForAnEdge) {
  std::string file = "13 12\n";
  for (int node = 0; node < 12; ++node) file += std::to_string(node) + " " + std::to_string(node + 1) + "\n";
  EXPECT_THAT(reading(file), refusal(1, "--skip-lines 1"));
}

TEST(GraphRefusal, AMarkThatMayGroupThousandsNeedsAnOption) {
  EXPECT_THAT(reading("0 1 7\n1 2 1,234\n"), refusal(2, "--decimal"));
  EXPECT_THAT(reading("0;1;1.234\n"), refusal(1, "--decimal"));
  EXPECT_THAT(reading("0 1 1.234\n1 2 0,5\n"), refusal(1, "--decimal"));
  EXPECT_THAT(reading("0;1;0.5\n1;2;0,5\n"), refusal(2, "mix decimal marks"));
  EXPECT_THAT(reading("0;1;0.5\n", {.decimal = Decimal::comma}), refusal(1, "not '0.5'"));
  EXPECT_EQ(reading("0;1;1.234\n1;2;1,234\n", {.decimal = Decimal::comma}), "0-1=1234 1-2=1.234");
  EXPECT_EQ(reading("0;1;1.234\n1;2;1,234\n", {.decimal = Decimal::point}), "0-1=1.234 1-2=1234");
}

TEST(GraphRefusal, ANumberSpelledTwoWaysNeedsAnOption) {
  EXPECT_THAT(reading("1,2.0\n2,3.0\n"), refusal(0, "'2' and '2.0'"));
  EXPECT_THAT(reading("1e+05,200000\n2e+05,7\n"), refusal(0, "'200000' and '2e+05'"));
  EXPECT_EQ(reading("7 07\n7 x\n", {.named_nodes = true}), "7-x 7-07");
}

TEST(GraphRefusal, NamesThatOnlyLookAlikeNeedAnOption) {
  EXPECT_THAT(reading("a,Zo\u00EB\na,Zoe\u0308\n"), refusal(0, "--named-nodes"));
  EXPECT_THAT(reading("a,Ann Lee\na,Ann\u00A0Lee\n"), refusal(0, "--named-nodes"));
  EXPECT_EQ(reading("a,Zoe\na,Zoe\u0308\n"), "a-Zoe a-Zoe\u0308");
}

TEST(GraphRefusal, ASpreadsheetErrorIsNotTakenForAComment) {
  EXPECT_THAT(reading("0,1\n#N/A,2\n1,2\n"), refusal(2, "error value"));
  EXPECT_THAT(reading("#DIV/0!,2\n0,1\n1,2\n"), refusal(1, "error value"));
}

TEST(GraphRefusal, ASpreadsheetErrorIsNotTakenForAHeader) {
  EXPECT_THAT(reading("#N/A,#N/A\n0,1\n1,2\n"), refusal(1, "error value"));
  EXPECT_THAT(reading("a,b,#REF!\nc,d,1\nd,e,2\n"), refusal(1, "not '#REF!'"));
  EXPECT_EQ(reading("#N/A,#N/A\n0,1\n1,2\n", {.header = HasHeader::yes}), "0-1 1-2");
}

TEST(GraphRefusal, AHeaderThatLeavesAChoiceNeedsAnOption) {
  const char* const file = "from,to,km,minutes\na,b,2,3\n";
  EXPECT_THAT(reading(file), refusal(1, "--columns"));
  EXPECT_THAT(reading(file, {.columns = "from:to:minuts"}), refusal(1, "did you mean minutes?"));
  EXPECT_THAT(reading(file, {.columns = "from:1"}), refusal(1, "twice"));
  EXPECT_EQ(reading(file, {.columns = "from:to:Minutes"}), "a-b=3");
  EXPECT_EQ(reading(file, {.columns = "1:2"}), "a-b");
}

TEST(GraphRefusal, EachLimitIsStatedWhereItIsPassed) {
  const char* const file = "0 1\n1 2\n2 30000\n";
  EXPECT_THAT(reading(file, {.limits = {.nodes = 3}}), refusal(3, "limit of 3 nodes"));
  EXPECT_THAT(reading(file, {.limits = {.edges = 1}}), refusal(2, "limit of 1 edges"));
  EXPECT_THAT(reading(file, {.limits = {.bytes = 9}}), refusal(0, "limit of 9 bytes"));
  EXPECT_THAT(reading(file, {.limits = {.line_bytes = 5}}), refusal(3, "limit of 5 bytes"));
}

}  // namespace
}  // namespace weft::detail
