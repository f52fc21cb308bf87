// The formats of the DIMACS challenges: `p TYPE NODES EDGES`, and then `e` for each edge or `a` for each arc.
#include <fmt/format.h>

#include "reader.hpp"

namespace weft::detail {
namespace {

bool is_problem_line(const Row& row) {
  return row.width() == 4 && row[0] == "p" && plain_number(row[2]) && plain_number(row[3]);
}

bool is_dimacs(const GraphText& text, const GraphOptions& /*options*/) {
  const std::string first = text.first_statement("c#%");
  Row row(' ');
  row.split(first);
  return is_problem_line(row);
}

Graph read_dimacs(GraphInput& input) {
  Row row(' ');
  const auto next = [&] {
    std::optional<Line> line = input.next_row(row);
    while (line && row[0].starts_with('c')) line = input.next_row(row);
    return line;
  };
  const std::optional<Line> problem = next();
  if (!problem || !is_problem_line(row))
    throw InputError(problem ? problem->number : no_line,
                     "expected 'p TYPE NODES EDGES'; add that line, or give another --format");
  const Graph::Node nodes = read_node_count(row[2], input.options.limits, problem->number);
  const std::uint64_t edges = *plain_number(row[3]);
  // An arc of a minimum-cost flow has two bounds before its cost.
  const std::size_t weight = row[1] == "min" ? 4 : 2;
  input.builder.use_fixed_columns("2", "3", std::to_string(weight + 2));

  while (const std::optional<Line> line = next()) {
    const std::string_view kind = row[0];
    // Lines about nodes or the generator.
    if (kind == "n" || kind == "v" || kind == "d" || kind == "x") continue;
    const std::size_t first = kind == "e" || kind == "a" ? 1 : 0;  // The PACE challenges omit the letter.
    if (first == 0 && !plain_number(kind))
      throw InputError(line->number, fmt::format("expected an edge such as 'e 1 2', not {}; correct it",
                                                 excerpt(line->text)));
    input.builder.add(
        {read_index(row[first], nodes, line->number), read_index(row[first + 1], nodes, line->number)},
        kind == "a" ? EdgeDirection::one : EdgeDirection::both, row[first + weight], line->number);
  }
  check_count(input.builder.listed(), edges, "edges", problem->number);
  return input.builder.finish(NodeNames(nodes, 1));
}

}  // namespace

GraphReader reader_of(Enumerator<GraphFormat::dimacs> /*name*/) { return {is_dimacs, read_dimacs, true}; }

}  // namespace weft::detail
