// Random graphs, written in random dialects, read back as themselves.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <map>
#include <random>
#include <set>

#include "../../support/seeds.hpp"
#include "files.hpp"

namespace weft::detail {
namespace {

struct WrittenEdge {
  std::string from;
  std::string to;
  unsigned quarters;  // The weight, times four.
};

class DialectTrial {
 public:
  explicit DialectTrial(std::uint64_t seed) : random_(seed) {
    const std::size_t nodes = 2 + below(40);
    const std::size_t count = 2 + below(one_in(30) ? 3000 : 60);
    while (edges_.size() < count) {
      edges_.push_back({node_name(below(nodes)), node_name(below(nodes)), weighted_ ? below(20'000) : 4});
    }
    // A first row whose names never recur might be a header.
    edges_.back().to = edges_.front().from;
  }

  [[nodiscard]] bool directed() const { return directed_; }

  std::string file() {
    std::string text = one_in(4) ? "% made by a test, today; really" + line_end_ : "";
    if (one_in(3)) text += "Contacts in the spring survey" + line_end_;
    if (header_) text += row(one_in(2) ? "Source" : "source", "Target", "weight");
    for (const WrittenEdge& edge : edges_) {
      if (one_in(15)) text += (one_in(2) ? "" : "# a remark") + line_end_;
      text += row(edge.from, edge.to, weight_text(edge.quarters));
    }
    if (one_in(3)) text.resize(text.size() - line_end_.size());
    const std::string encoding = pick({"UTF-8", "UTF-8", "UTF-16LE", "UTF-16BE", "WINDOWS-1252"});
    if (encoding != "WINDOWS-1252" && one_in(2)) text.insert(0, "\uFEFF");
    const std::string bytes = test::encoded(text, encoding.c_str());
    return one_in(4) ? test::gzipped(bytes) : bytes;
  }

  void expect_same(const Graph& graph) const {
    std::set<std::pair<std::size_t, std::string>> names;
    std::map<std::pair<std::string, std::string>, double> expected;
    for (const auto& [from, to, quarters] : edges_) {
      names.insert({{from.size(), from}, {to.size(), to}});
      if (from == to) continue;
      double& weight = expected.try_emplace({from, to}, quarters / 4.0).first->second;
      weight = std::min(weight, quarters / 4.0);
      if (!directed_) expected[{to, from}] = weight;
    }
    ASSERT_EQ(graph.node_count(), names.size());
    std::map<std::pair<std::string, std::string>, double> found;
    Graph::Node node = 0;
    for (const auto& [length, name] : names) {
      EXPECT_EQ(graph.name(node), name);
      for (std::size_t index = 0; index < graph.neighbours(node).size(); ++index) {
        found[{name, graph.name(graph.neighbours(node)[index])}] = graph.weight(node, index);
      }
      ++node;
    }
    EXPECT_EQ(found, expected);
    EXPECT_EQ(graph.edge_count(), expected.size() / (directed_ ? 1 : 2));
  }

 private:
  unsigned below(std::size_t count) { return static_cast<unsigned>(random_() % count); }
  bool one_in(std::size_t count) { return below(count) == 0; }
  std::string pick(std::initializer_list<const char*> choices) {
    return choices.begin()[below(choices.size())];
  }

  [[nodiscard]] std::string node_name(std::uint64_t node) const {
    constexpr std::array stems{"n", "Zoë ",   "Doe, J; ", "say \"hi\" ", "=€", "a-name-that-is-rather-long-",
                               "#", "O'Neil|"};
    const std::string number = std::to_string(node * spacing_);
    return named_ ? stems[node % stems.size()] + number : number;
  }

  [[nodiscard]] std::string weight_text(unsigned quarters) const {
    const std::string whole = std::to_string(quarters / 4);
    return quarters % 4 == 0 ? whole : whole + decimal_mark_ + std::to_string(quarters % 4 * 25);
  }

  [[nodiscard]] std::string field(const std::string& text) const {
    const bool needs_quotes = text.find_first_of("\"#;|" + delimiter_.substr(0, 1)) != std::string::npos;
    if (!quote_all_ && !needs_quotes) return text;
    std::string quoted = "\"";
    for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
    return quoted + '"';
  }

  [[nodiscard]] std::string row(const std::string& from, const std::string& to,
                                const std::string& weight) const {
    std::vector<std::string> cells{from, to};
    if (weighted_) cells.push_back(weight);
    if (reversed_) std::ranges::reverse(cells);
    std::string text;
    for (const std::string& cell : cells) text += (text.empty() ? "" : delimiter_) + field(cell);
    return text + (trailing_ ? delimiter_ : "") + line_end_;
  }

  std::mt19937_64 random_;
  bool directed_ = one_in(2);
  bool weighted_ = one_in(2);
  bool named_ = one_in(2);
  bool header_ = one_in(2);
  bool reversed_ = header_ && one_in(3);
  bool quote_all_ = one_in(5);
  bool trailing_ = one_in(5);
  std::uint64_t spacing_ = std::array<std::uint64_t, 4>{1, 1000, 3'000'017, 99'000'000'000'000'001}[below(4)];
  std::string delimiter_ = pick({" ", "   ", "\t", ",", ", ", ";", "|"});
  std::string decimal_mark_ = pick({".", ","});
  std::string line_end_ = pick({"\n", "\r\n", "\r"});
  std::vector<WrittenEdge> edges_;
};

TEST(GraphDialects, ARandomGraphReadsBackTheSameHoweverItIsWritten) {
  test::for_seeds(400, [](std::uint64_t seed) {
    DialectTrial trial(seed);
    trial.expect_same(test::graph_of(trial.file(), {.directed = trial.directed()}));
  });
}

}  // namespace
}  // namespace weft::detail
