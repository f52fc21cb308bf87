// KONECT's edge lists (Kunegis 2013): `% sym|asym|bip WEIGHTS`, an optional `% EDGES NODES NODES`, and then
// rows with a source, a target, an optional weight and an optional time. The two sides of a bipartite graph
// each number their nodes from 1. If WEIGHTS is `dynamic`, the third column is not a weight: +1 adds the edge,
// and -1 removes it.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "../text/number.hpp"
#include "node_table.hpp"
#include "reader.hpp"

namespace weft::detail {
namespace {

// The words of the n-th line, if it is a comment.
std::vector<std::string> comment_words(const GraphText& text, std::size_t index) {
  std::vector<std::string> words;
  if (index >= text.first_lines().size() || !text.first_lines()[index].text.starts_with('%')) return words;
  Row row(' ');
  row.split(std::string_view(text.first_lines()[index].text).substr(1));
  for (std::size_t word = 0; word < row.width(); ++word) words.emplace_back(row[word]);
  return words;
}

bool is_konect(const GraphText& text, const GraphOptions& /*options*/) {
  const std::vector<std::string> words = comment_words(text, 0);
  return words.size() == 2 && (words[0] == "sym" || words[0] == "asym" || words[0] == "bip");
}

// The rows of a dynamic network, which need not be in the order of their times.
class EdgeHistory {
 public:
  explicit EdgeHistory(bool is_symmetric) : is_symmetric_(is_symmetric) {}

  /// The first two fields of `row` must be numbers. A row without a time gets the time of the previous row.
  void add(const Row& row, const Line& line) {
    const std::optional<double> sign = parse_number<double>(row[2].substr(row[2].starts_with('+') ? 1 : 0));
    const std::optional<double> time = row[3].empty() ? last_time_ : parse_number<double>(row[3]);
    if (std::abs(sign.value_or(0)) != 1 || !time) {
      throw InputError(
          line.number,
          fmt::format(
              "in a dynamic network, +1 or -1 and a time follow the nodes, unlike in {}; correct it, or "
              "give --format edge-list",
              excerpt(line.text)));
    }
    Ends ends{*plain_number(row[0]), *plain_number(row[1])};
    if (is_symmetric_ && ends.first > ends.second) std::swap(ends.first, ends.second);
    changes_.push_back({ends, last_time_ = *time, line.number, sign > 0});
  }

  /// Calls `keep(from, to, line)` for each edge whose latest change is an addition.
  void for_each_remaining(const auto& keep) {
    std::ranges::sort(changes_, {},
                      [](const Change& change) { return std::tie(change.ends, change.time, change.line); });
    for (std::size_t at = 0; at < changes_.size(); ++at) {
      const Change& change = changes_[at];
      if (change.adds && (at + 1 == changes_.size() || changes_[at + 1].ends != change.ends))
        keep(std::to_string(change.ends.first), std::to_string(change.ends.second), change.line);
    }
  }

 private:
  using Ends = std::pair<std::uint64_t, std::uint64_t>;
  struct Change {
    Ends ends;
    double time;
    LineNumber line;
    bool adds;
  };

  bool is_symmetric_;
  double last_time_ = 0;
  std::vector<Change> changes_;
};

Graph read_konect(GraphInput& input) {
  if (!is_konect(input.text, input.options))
    throw InputError(no_line,
                     "expected a first line such as '% sym unweighted'; add it, or give another --format");
  const std::string kind = comment_words(input.text, 0)[0];
  const bool is_dynamic = lower_case(comment_words(input.text, 0)[1]) == "dynamic";
  const std::vector<std::string> counts = comment_words(input.text, 1);
  const bool has_counts = counts.size() == 3 && std::ranges::all_of(counts, [](const auto& word) {
                            return plain_number(word).has_value();
                          });
  const LineNumber counts_line = input.text.first_lines().front().number + 1;
  const GraphLimits& limits = input.options.limits;
  const Graph::Node lefts = has_counts ? read_node_count(counts[1], limits, counts_line) : 0;
  const Graph::Node rights = has_counts ? read_node_count(counts[2], limits, counts_line) : 0;
  const bool is_bipartite = kind == "bip";
  if (is_bipartite) check_limit(std::uint64_t{lefts} + rights, limits.nodes, "nodes", counts_line);

  NodeTable nodes;
  const auto join = [&](std::string_view from, std::string_view to) {
    return is_bipartite ? nodes.add(fmt::format("L{}", from), fmt::format("R{}", to)) : nodes.add(from, to);
  };
  input.builder.use_fixed_columns("1", "2", "3");
  const std::string first = input.text.first_statement("%#");
  Row row(first.find(',') < first.find_first_of(" \t") ? ',' : ' ');
  const EdgeDirection direction = kind == "asym" ? EdgeDirection::one : EdgeDirection::both;
  EdgeHistory history(kind == "sym");
  std::uint64_t rows = 0;
  bool counts_from_zero = false;  // Some other collections use KONECT's header, but number nodes from 0.
  while (const std::optional<Line> line = input.next_row(row)) {
    if (!plain_number(row[0]) || !plain_number(row[1]) || row.width() > 4) {
      throw InputError(line->number, fmt::format("expected two node numbers, a weight and a time at most, not "
                                                 "{}; correct it, or give --format edge-list",
                                                 excerpt(line->text)));
    }
    counts_from_zero = counts_from_zero || row[0] == "0" || row[1] == "0";
    if (has_counts && (*plain_number(row[0]) > lefts || *plain_number(row[1]) > rights)) {
      throw InputError(
          line->number,
          fmt::format("{} has a node beyond the counts on line {}; correct either, or give --format edge-list",
                      excerpt(line->text), counts_line));
    }
    check_limit(++rows, limits.edges, "edges", line->number);
    const Graph::Edge edge = join(row[0], row[1]);  // The nodes are kept even if the edge is removed.
    is_dynamic ? history.add(row, *line) : input.builder.add(edge, direction, row[2], line->number);
    check_limit(nodes.size(), limits.nodes, "nodes", line->number);
  }
  if (has_counts) check_count(rows, *plain_number(counts[0]), "edges", counts_line);
  if (rows == 0) throw no_edges();
  history.for_each_remaining([&](const std::string& from, const std::string& to, LineNumber line) {
    input.builder.add(join(from, to), direction, "", line);
  });
  if (input.builder.listed() == 0)
    throw InputError(no_line,
                     "every edge of this dynamic network is removed again; to keep all its edges, give "
                     "--format edge-list --columns 1:2");
  input.reading.listed_edges = rows;
  const auto name = [&](Graph::Node node, Graph::Node count) {
    return std::to_string(std::min(node, count) - (counts_from_zero && count > 0 ? 1 : 0));
  };
  for (Graph::Node node = 1; node <= std::max(lefts, rights); ++node)
    join(name(node, lefts), name(node, rights));
  check_limit(nodes.size(), limits.nodes, "nodes", counts_line);
  return input.builder.finish(std::move(nodes).finish({input.builder.edges()}));
}

}  // namespace

GraphReader reader_of(Enumerator<GraphFormat::konect> /*name*/) { return {is_konect, read_konect, true}; }

}  // namespace weft::detail
