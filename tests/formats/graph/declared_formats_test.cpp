// The text formats that identify themselves in their first lines.
#include <gtest/gtest.h>

#include "files.hpp"

namespace weft::detail {
namespace {

using test::reading;
using test::refusal;
using test::report_of;

TEST(Dimacs, KeepsIsolatedNodesAndKnowsArcsFromEdges) {
  EXPECT_EQ(reading("c toy\np edge 3 1\nn 1 7\ne 1 2\n", {.directed = true}), "1>2 2>1 3");
  EXPECT_EQ(reading("p sp 2 1\nc later\na 2 1 5\n", {.directed = true}), "1 2>1=5");
  EXPECT_EQ(reading("p min 2 1\nn 1 4\na 1 2 0 9 3\n"), "1-2=3");
  EXPECT_EQ(reading("p tw 2 1\n1 2\n"), "1-2");
}

TEST(Dimacs, IsHeldToItsCounts) {
  EXPECT_THAT(reading("p edge 3 2\ne 1 2\n"), refusal(1, "truncated"));
  EXPECT_THAT(reading("p edge 3 1\ne 1 4\n"), refusal(2, "from 1 to 3"));
  EXPECT_THAT(reading("p edge 9000000000 1\n"), refusal(1, "limit"));
}

TEST(Metis, IsKnownByItsSymmetryWithAnyWeights) {
  EXPECT_EQ(reading("% toy\n4 2\n3\n\n% again\n1 4\n3\n"), "1-3 2 3-4");
  EXPECT_EQ(reading("3 1\n2\n1\n"), "1-2 3");
  EXPECT_EQ(reading("3 2 001\n2 5\n1 5 3 0.5\n2 0.5\n"), "1-2=5 2-3=0.5");
  EXPECT_EQ(reading("3 1 111 2\n9 8 7 2 5\n9 8 7 1 5\n9 8 7\n"), "1-2=5 3");
  EXPECT_EQ(reading("3 2 10 0\n7 2\n7 1 3\n7 2\n"), "1-2 2-3");
  EXPECT_EQ(reading("2 1 1 0\n2 5\n1 5\n"), "1-2=5");
  EXPECT_EQ(report_of("3 2\n1 2\n2 3\n3 1\n").format, GraphFormat::edge_list);
}

TEST(Metis, IsHeldToItsCountsAndItsSymmetry) {
  const GraphOptions metis{.format = GraphFormat::metis};
  EXPECT_THAT(reading("4 5\n2 4\n1 3\n2 4\n1 3\n"), refusal(1, "5 edges are announced, but 4"));
  EXPECT_THAT(reading("5 1\n2\n1\n", metis), refusal(1, "5 nodes are announced"));
  EXPECT_THAT(reading("3 1\n2\n\n1\n", metis), refusal(0, "only one of its ends"));
  EXPECT_THAT(reading("2 1\n2\n1\n1\n", metis), refusal(4, "does not fit"));
}

TEST(Konect, NumbersTheSidesOfABipartiteGraphSeparately) {
  EXPECT_EQ(reading("% bip unweighted\n% 2 2 3\n1 1\n2 1\n"), "L1-R1 L2-R1 R2 R3");
  EXPECT_EQ(reading("% asym positive\n1 2 3 1700000000\n", {.directed = true}), "1>2=3 2");
  EXPECT_EQ(reading("% sym positive\n% 1 3 3\n0, 1, 3\n"), "0-1=3 2");
  EXPECT_THAT(reading("% sym unweighted\n% 2 3 3\n1 2\n"), refusal(2, "truncated"));
}

TEST(Konect, KeepsTheEdgesThatRemainOfADynamicNetwork) {
  const char* const file = "% asym dynamic\n% 4 4 4\n1 2 +1 100\n2 3 +1 100\n3 4 1 150\n2 3 -1 200\n";
  EXPECT_EQ(reading(file), "1-2 3-4");
  EXPECT_EQ(reading(file, {.columns = "1:2"}), "1-2 3-4");
  EXPECT_EQ(report_of(file).listed_edges, 4U);
  EXPECT_EQ(reading("% sym dynamic\n1 2 +1 9\n2 1 -1 5\n3 2 -1 1e3\n2 3 +1 7\n"), "1-2 3");
  EXPECT_EQ(reading("% asym dynamic\n1 2 1\n2 1 1\n1 2 -1\n", {.directed = true}), "1 2>1");
  EXPECT_EQ(reading("% bip dynamic\n1 2 1\n2 1 1\n2 1 -1\n"), "L1-R2 L2 R1");
  EXPECT_THAT(reading("% sym dynamic\n1 2 1 1\n2 3 4 1\n"), refusal(3, "+1 or -1"));
  EXPECT_THAT(reading("% sym dynamic\n1 2 1 1\n2 1 -1 1\n"), refusal(0, "removed again"));
}

TEST(Pajek, TakesSeveralRelationsAsOne) {
  EXPECT_EQ(reading("*Vertices 4\n*Arcs :1 \"a\"\n*Edges\n1: 1 2\n12:2 3 5\n 2 : 3 4 1 l \"1:2\"\n"),
            "1-2 2-3=5 3-4");
  EXPECT_EQ(reading("*Vertices 3\n*Arcslist\n7: 1 2 3\n"), "1-2 1-3");
  EXPECT_THAT(reading("*Vertices 3\n*Edges\n1: 2\n"), refusal(3, "expected an index"));
}

TEST(Pajek, ReadsEveryKindOfSection) {
  const std::string vertices = "*Network toy\n*Vertices 3\n1 \"a b\" 0.1 0.2\n2 c\n3 d\n";
  EXPECT_EQ(reading(vertices + "*Arcs :1 \"likes\"\n1 2 4 c Blue\n*Edges\n2 3\n", {.directed = true}),
            "c>d d>c a b>c=4");
  EXPECT_EQ(reading(vertices + "*Edgeslist\n2 1 -3\n*Partition x\n*Vertices 3\n1\n1\n2\n"), "c-d c-a b");
  EXPECT_EQ(reading("*vertices 3 1\n*matrix\n0 2\n"), "1-3=2 2");
  EXPECT_EQ(reading("*Vertices 2\n1 x\n2 x\n*Edges\n1 2\n"), "1-2");
  EXPECT_THAT(reading("*Vertices 2\n*Matrix\n0 1\n"), refusal(2, "4 cells"));
}

TEST(Gml, NamesNodesByLabelAndSkipsWhatItDoesNotKnow) {
  const char* const file = R"(Creator "a [b]" graph [ # remark
    edge [ source 7 target 8 value 2 graphics [ weight 9 ] ]
    node [ id 7 label "Zo&#235;
&amp; co" ] node[id 8 label "b"] node [ id 9 label "c" ] ])";
  EXPECT_EQ(reading(file, {.directed = true}), "b>Zoë & co=2 c Zoë & co>b=2");
  EXPECT_EQ(reading("graph [ node [ id 1 ] node [ id 2 ] edge [ source 2 target 1 ] directed 1 ]",
                    {.directed = true}),
            "1 2>1");
}

TEST(Gml, MayHaveLinesAboveTheLimit) {
  const char* const file =
      R"(graph [ node [ id 1 label "ä  b c" ] node [ id 2 label "d" ] # edge [ source 2 target 9 ]
    edge [ source 1 target 2 weight 2.125 ] ])";
  for (std::uint32_t limit = 10; limit < 60; ++limit)
    EXPECT_EQ(reading(file, {.limits = {.line_bytes = limit}}), "d-ä  b c=2.125") << limit;
}

TEST(Gml, ThatIsBrokenOrTooDeepIsRefused) {
  EXPECT_THAT(reading("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]"),
              refusal(0, "'2', which is not declared"));
  EXPECT_THAT(reading("graph [ node [ id 1 ] node [ id 1 ] ]"), refusal(0, "twice"));
  EXPECT_THAT(reading("graph [\nnode [ id 1"), refusal(2, "not closed"));
  EXPECT_THAT(reading("graph [ a [ b [ c [ ] ] ] ]", {.limits = {.nesting = 3}}),
              refusal(1, "limit of 3 levels"));
}

TEST(AdjacencyMatrix, IsKnownByItsLabels) {
  for (const char* file :
       {",a,b,c\na,0,2,0\nb,2,0,0\nc,0,0,0\n", "\"a\" \"b\" \"c\"\n\"a\" 0 2 NA\n\"b\" 2 0 0\n\"c\" 0 0 0\n",
        "town;a;b;c\nb;2,0;;\na;;;\nc;;;\n"}) {
    EXPECT_EQ(reading(file), "a-b=2 c") << file;
  }
  EXPECT_EQ(reading(",V1,V2,V3\n1,0,1,1\n2,1,0,0\n3,1,0,0\n"), "1-2 1-3");
  EXPECT_EQ(reading("0 2\n0 0\n", {.directed = true, .format = GraphFormat::matrix}), "1>2=2 2");
  EXPECT_THAT(reading(",a,b,c\na,0,1,0\nb,1,0,0\n"), refusal(1, "3 rows are announced"));
  EXPECT_THAT(reading(",a,b\na,0,1\nb,1,0\nc,1,1\n"), refusal(4, "not a row of this 2 by 2 matrix"));
}

TEST(GraphFormats, AreOverriddenByTheOptionOrByColumnsOfATable) {
  const char* const file = "% bip unweighted\n1 2 3 4\n";
  EXPECT_EQ(reading(file, {.columns = "1:2", .format = GraphFormat::edge_list}), "1-2");
  EXPECT_EQ(reading(file, {.columns = "1:2:4"}), "1-2=4");
  for (const GraphFormat format :
       {GraphFormat::matrix_market, GraphFormat::dimacs, GraphFormat::konect, GraphFormat::pajek,
        GraphFormat::graphml, GraphFormat::gexf, GraphFormat::gml, GraphFormat::metis, GraphFormat::matrix})
    EXPECT_THAT(reading("from,to\na,b\n", {.format = format}), testing::StartsWith("FILE:"));
}

}  // namespace
}  // namespace weft::detail
