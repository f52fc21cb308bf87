#include <gtest/gtest.h>

#include "files.hpp"

namespace weft::detail {
namespace {

using test::graph_of;
using test::reading;

void expect_all_read_as(std::string_view outline, std::initializer_list<const char*> files) {
  for (const char* file : files) EXPECT_EQ(reading(file), outline) << file;
}

TEST(EdgeList, AnEdgeJoinsBothWaysUnlessDirected) {
  EXPECT_THAT(graph_of("0 1\n1 2\n").neighbours(1), testing::ElementsAre(0, 2));
  EXPECT_EQ(reading("0 1\n2 1\n1 0\n", {.directed = true}), "0>1 1>0 2>1");
}

TEST(EdgeList, AnyUsualDelimiterIsFound) {
  expect_all_read_as("0-1 1-2", {"0 1\n1 2", " 0   1 \n\t1\t2\n", "0\t1\n1 2\n", "0\t\t1\n1\t\t2\n",
                                 "0,1\n1,2\n", "0, 1\n1 , 2\n", "0;1\n1;2\n", "0|1\n1|2\n",
                                 "0,1,,\n,,,\n1,2,\n", "sep=;\n0;1\n1;2\n", ",0,1\n,1,2\n"});
}

TEST(EdgeList, CommentsAndBlankLinesAreSkipped) {
  expect_all_read_as("0-1 1-2", {"# a, b\n\n0 1 # c, d\n \n% e\n1 2 % f; g\n", "0,1 # first\n1,2\n",
                                 "\"# a, b\",\n0,1\n1,2\n"});
}

TEST(EdgeList, TitlesAndHeadersAreNotEdges) {
  expect_all_read_as(
      "0-1 1-2",
      {"u v\n0 1\n1 2\n", "Contacts of 2024, week 1\n0 1\n1 2\n", "Contacts\n\nsource,target\n0,1\n1,2\n",
       "2024 survey,,\nFrom,To,\n0,1,\n1,2,\n", ",a,b\n0,0,1\n1,1,2\n", "from,to\n0,1\nfrom,to\n1,2\n"});
  expect_all_read_as("a-b=2 b-c=3", {"who,whom,minutes\na,b,2\nb,c,3\n", "Contacts by date\na b 2\nb c 3\n"});
}

TEST(EdgeList, AHeaderFindsItsColumnsInAnyOrder) {
  for (const char* file :
       {"Weight,Target,Source\n2,b,a\n", "Id,Source,Target,Type,Weight (s)\n7,a,b,Directed,2\n",
        "# weight to from\n2 b a\n", "FromNodeId\tToNodeId\tcost\tyear\na\tb\t2\t1999\n"}) {
    EXPECT_EQ(reading(file, {.directed = true}), "a>b=2 b") << file;
  }
  expect_all_read_as("a-b", {"source,target,timestamp\na,b,1700000000\n", "source,target,kind\na,b,friend\n"});
}

TEST(EdgeList, NamesAreKeptAsWritten) {
  EXPECT_EQ(reading("New York,Zürich\nZürich,Room #4\n"), "Room #4-Zürich Zürich-New York");
  EXPECT_EQ(reading("\"Doe, J\",\"say \"\"hi\"\"\"\n\"#x\",\"Doe, J\"\n"), "#x-Doe, J Doe, J-say \"hi\"");
  EXPECT_EQ(reading("007 =c\n\"a b\" =c\n"), "=c-007 =c-a b");
}

TEST(EdgeList, NodesAreNumberedInAscendingOrderAndFoundByName) {
  const Graph numbers = graph_of("9999999999999999999 10\n9 5000000000\n");
  const Graph names = graph_of("5 n9\nn10 n9\n100000000 n10\n");
  for (Graph::Node node = 0; node < 4; ++node) {
    EXPECT_EQ(numbers.name(node), (std::array{"9", "10", "5000000000", "9999999999999999999"}[node]));
    EXPECT_EQ(names.name(node), (std::array{"5", "n9", "n10", "100000000"}[node]));
    EXPECT_EQ(numbers.find(numbers.name(node)), node);
    EXPECT_EQ(names.find(names.name(node)), node);
  }
  EXPECT_EQ(numbers.find("09"), std::nullopt);
  EXPECT_EQ(names.find("N9"), std::nullopt);
}

TEST(EdgeList, RepeatedEdgesKeepTheLeastWeightAndASelfLoopOnlyItsNode) {
  EXPECT_EQ(reading("0 1 5\n1 0 2\n0 1 3\n2 2 1\n"), "0-1=2 2");
  EXPECT_EQ(graph_of("0 0\n0 1\n1 0\n").edge_count(), 1U);
}

TEST(EdgeList, AMissingWeightIsOne) {
  expect_all_read_as("0-1 0-2=2.5 0-3", {"0 1\n0 2 2.5\n0 3\n", "from,to,weight\n0,1,\n0,2,2.5\n0,3\n"});
}

TEST(EdgeList, WeightsMayHaveADecimalCommaAndThousandsMarks) {
  expect_all_read_as("0-1=0.5 1-2=1234.5", {"0;1;0,5\n1;2;1.234,5\n", "0 1 0,5\n1 2 1234,5\n",
                                            "0\t1\t0,5\n1\t2\t1 234,5\n", "0,1,\"0,5\"\n1,2,\"1234,5\"\n",
                                            "0,1,+.5\n1,2,\"1,234.5\"\n", "0 1\t5e-1\n1 2\t1234.5\n"});
  expect_all_read_as("0-1=1.234 1-2=0.5", {"0;1;1,234\n1;2;0,5\n", "0;1;1.234\n1;2;0.5\n"});
  EXPECT_EQ(reading("0 1 1.234\n"), "0-1=1.234");
}

TEST(EdgeList, NetworkXAttributesGiveTheirWeight) {
  expect_all_read_as("a-b b-c=2.5", {"a b {}\nb c {'weight': 2.5}\n",
                                     "a,b,{'x': {'weight': 9}}\nb,c,{'k': 'x, y', 'weight': 2.5}\n",
                                     "a b {'k': 'weight', 'n': 3}\nb c {'weight': np.float64(2.5), 'n': 3}\n"});
}

}  // namespace
}  // namespace weft::detail
