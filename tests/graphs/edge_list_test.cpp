#include "weft/models/input/read_graph.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <random>
#include <set>

#include "weft/runtime/errors.hpp"
#include "weft/tests/models/temporary_file.hpp"

namespace weft::detail {
namespace {

using test::TemporaryFile;
using testing::HasSubstr;
using testing::ThrowsMessage;
using Rows = std::vector<std::vector<Graph::Node>>;

Graph graph_of(std::string_view text, const GraphOptions& options = {}) {
  return read_graph(TemporaryFile(text).path(), options);
}

Rows rows_of(const Graph& graph) {
  Rows rows;
  for (Graph::Node node = 0; node < graph.node_count(); ++node) {
    rows.emplace_back(graph.neighbours(node).begin(), graph.neighbours(node).end());
  }
  return rows;
}

TEST(EdgeList, AnEdgeJoinsBothWaysUnlessDirected) {
  EXPECT_EQ(rows_of(graph_of("0 1\n1 2\n")), (Rows{{1}, {0, 2}, {1}}));
  EXPECT_EQ(rows_of(graph_of("0 1\n1 2\n", {.directed = true})), (Rows{{1}, {2}, {}}));
}

TEST(EdgeList, CommentsBlankLinesAndLineEndsAreSkipped) {
  EXPECT_EQ(rows_of(graph_of("# title\n\n  0\t1 # first\r\n \r\n1   2")), (Rows{{1}, {0, 2}, {1}}));
}

TEST(EdgeList, RepeatedEdgesAreMergedAndSelfLoopsDropped) {
  const Graph graph = graph_of("0 0\n0 1\n1 0\n");
  EXPECT_EQ(rows_of(graph), (Rows{{1}, {0}}));
  EXPECT_EQ(graph.edge_count(), 1U);
}

TEST(EdgeList, AMissingWeightIsOne) {
  const Graph graph = graph_of("0 1\n0 2 2.5\n0 3\n");
  EXPECT_EQ(graph.weight(0, 0), 1);
  EXPECT_EQ(graph.weight(0, 1), 2.5);
  EXPECT_EQ(graph.weight(0, 2), 1);
  EXPECT_EQ(graph.weight(2, 0), 2.5);
  EXPECT_EQ(graph_of("0 1\n").weight(1, 0), 1);
}

TEST(EdgeList, DenseAndSparseNumbersAreRenumberedInAscendingOrder) {
  for (const std::uint32_t spacing : {1U, 3U, 10'000'000U}) {
    SCOPED_TRACE(testing::Message() << "spacing and seed " << spacing);
    std::mt19937 random(spacing);
    std::map<std::uint64_t, std::set<std::uint64_t>> written;
    std::string text;
    for (int edge = 0; edge < 500; ++edge) {
      const std::uint64_t from = random() % 400 * spacing;
      const std::uint64_t to = random() % 400 * spacing;
      text += std::to_string(from) + " " + std::to_string(to) + "\n";
      written[from].insert(to);
      written[to].insert(from);
      written[to].erase(to);
    }
    Rows expected;
    for (const auto& [node, neighbours] : written) {
      expected.emplace_back();
      for (const std::uint64_t neighbour : neighbours) {
        expected.back().push_back(
            static_cast<Graph::Node>(std::distance(written.begin(), written.find(neighbour))));
      }
    }
    EXPECT_EQ(rows_of(graph_of(text)), expected);
  }
}

TEST(EdgeList, ABadLineIsRefusedWithItsFileLineAndCause) {
  const std::map<std::string, std::string> causes{{"7", "but the line ends"},
                                                  {"a b", "not 'a'"},
                                                  {"1 -2", "not '-2'"},
                                                  {"1 2x", "not '2x'"},
                                                  {"1,2", "not '1,2'"},
                                                  {"1 4294967295", "from 0 to 4294967294"},
                                                  {"1 2 -1", "weight of 0 or more"},
                                                  {"1 2 nan", "not 'nan'"},
                                                  {"1 2 1e999", "not '1e999'"},
                                                  {"1 2 3 4", "after the weight"},
                                                  {"\x01\xff 2",
                                                   "not '?"
                                                   "?'"}};
  for (const auto& [line, cause] : causes) {
    const TemporaryFile file("# title\n0 1\n" + line + "\n");
    EXPECT_THAT([&] { read_graph(file.path()); },
                ThrowsMessage<ConfigError>(testing::AllOf(HasSubstr(file.path() + ":3: "), HasSubstr(cause))));
  }
}

TEST(EdgeList, AFileThatIsEmptyMissingOrADirectoryIsRefused) {
  const TemporaryFile empty("# nothing\n");
  EXPECT_THAT([&] { read_graph(empty.path()); }, ThrowsMessage<ConfigError>(HasSubstr("no edges")));
  EXPECT_THAT([&] { read_graph(empty.path() + ".absent"); },
              ThrowsMessage<ConfigError>(HasSubstr("No such file")));
  EXPECT_THAT([] { read_graph(testing::TempDir()); }, ThrowsMessage<ConfigError>(HasSubstr("Is a directory")));
}

}  // namespace
}  // namespace weft::detail
