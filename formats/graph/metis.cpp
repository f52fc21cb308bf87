// METIS's graphs (Karypis 2013): `NODES EDGES [FMT [NCON]]`, and then a line for each node, which lists its
// neighbours. The digits of FMT say whether a line starts with a size, and then with NCON weights, and whether
// edges have weights.
//
// The format has no signature. It is recognised by the fact that every edge is listed at both its ends.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "../text/number.hpp"
#include "reader.hpp"

namespace weft::detail {
namespace {

struct MetisHeader {
  std::uint64_t nodes;
  std::uint64_t edges;
  std::size_t first_neighbour;  // An index into a line's fields.
  std::size_t stride;
};

std::optional<MetisHeader> metis_header(const Row& row) {
  const auto nodes = plain_number(row[0]);
  const auto edges = plain_number(row[1]);
  const auto code = row.width() > 2 ? parse_number<unsigned>(row[2]) : 0;
  const auto weights = row.width() > 3 ? parse_number<std::uint16_t>(row[3]) : 1;
  if (!nodes || !edges || !code || !weights || row.width() > 4 || row[2].size() > 3 ||
      row[2].find_first_not_of("01") != std::string_view::npos)
    return std::nullopt;
  const unsigned node_weights =
      *code / 10 % 10 * std::max<unsigned>(1, *weights);  // METIS takes an NCON of 0 as 1.
  return MetisHeader{*nodes, *edges, (*code / 100) + node_weights, 1 + (*code % 10)};
}

bool is_metis_comment(std::string_view line) { return starts_with_comment_sign(trimmed(line)); }

// The first lines of the file, interpreted as lists of neighbours.
struct MetisEvidence {
  std::optional<MetisHeader> header;
  std::uint64_t lines = 0;
  std::uint64_t last_filled = 0;
  std::set<std::size_t> widths;
  std::set<std::pair<std::uint64_t, std::uint64_t>> arcs;
  bool is_in_range = true;

  explicit MetisEvidence(const GraphText& text) {
    Row row(' ');
    for (const KeptLine& line : text.first_lines()) {
      if (is_metis_comment(line.text)) continue;
      row.split(line.text);
      if (header) {
        add(row);
      } else if (row.width() > 0) {
        header = metis_header(row);
        if (!header) return;
      }
    }
  }

  void add(const Row& row) {
    ++lines;
    if (row.width() == 0) return;
    last_filled = lines;
    widths.insert(row.width());
    for (std::size_t field = header->first_neighbour; field < row.width(); field += header->stride) {
      const std::uint64_t to = plain_number(row[field]).value_or(0);
      is_in_range = is_in_range && to >= 1 && to <= header->nodes;
      arcs.emplace(lines, to);
    }
  }
};

bool is_metis(const GraphText& text, const GraphOptions& /*options*/) {
  const MetisEvidence seen(text);
  if (!seen.header || seen.arcs.empty()) return false;
  const bool is_named_so = text.extension() == ".graph" || text.extension() == ".metis";
  const bool has_every_line =
      text.has_only_those() && seen.last_filled <= seen.header->nodes && seen.header->nodes <= seen.lines + 1;
  const bool could_be_edges = *seen.widths.begin() >= 2 && *seen.widths.rbegin() <= 3;
  const bool has_every_edge = has_every_line && seen.arcs.size() == 2 * seen.header->edges;
  if (is_named_so && (!could_be_edges || has_every_edge)) return true;

  std::size_t mutual = 0;
  for (const auto& [from, to] : seen.arcs) {
    if (to > seen.lines || to == from) continue;
    if (!seen.arcs.contains({to, from})) return false;
    ++mutual;
  }
  constexpr std::size_t beyond_chance = 8;
  const bool is_ragged = !could_be_edges && seen.widths.size() > 2 && !text.has_only_those();
  return seen.is_in_range && (mutual >= beyond_chance || (mutual > 0 && has_every_edge) || is_ragged);
}

Graph read_metis(GraphInput& input) {
  Row row(' ');
  const std::optional<Line> first = input.next_row(row);
  const std::optional<MetisHeader> header = first ? metis_header(row) : std::nullopt;
  if (!header)
    throw InputError(first ? first->number : no_line,
                     "expected METIS's 'NODES EDGES [FMT [NCON]]'; add that line, or give another --format");
  const Graph::Node nodes = read_node_count(row[0], input.options.limits, first->number);
  input.builder.use_fixed_columns("line", "neighbour", "edge weight");

  std::uint64_t node = 0;
  std::uint64_t imbalance = 0;  // A sum of hashes, in which the two listings of an edge cancel.
  while (const std::optional<Line> line = input.text.next()) {
    if (is_metis_comment(line->text)) continue;
    row.split(line->text);
    if (node == nodes && row.width() == 0) continue;
    if (node == nodes || row.width() < header->first_neighbour ||
        (row.width() - header->first_neighbour) % header->stride != 0) {
      throw InputError(
          line->number,
          fmt::format("{} does not fit the METIS header on line {}; correct either, or give --format edge-list",
                      excerpt(line->text), first->number));
    }
    const auto from = static_cast<Graph::Node>(node++);
    for (std::size_t field = header->first_neighbour; field < row.width(); field += header->stride) {
      const Graph::Node to = read_index(row[field], nodes, line->number);
      const std::array ends{std::min(from, to), std::max(from, to)};
      const std::size_t hash =
          std::hash<std::string_view>()({reinterpret_cast<const char*>(ends.data()), sizeof ends});
      if (from != to) imbalance += from < to ? hash : -hash;
      if (from <= to)
        input.builder.add({from, to}, EdgeDirection::both, header->stride > 1 ? row[field + 1] : "",
                          line->number);
    }
  }
  // If the last node has no edges, its line is empty. Without a final line end, that line is missing
  // altogether.
  if (node + 1 != nodes || header->first_neighbour > 0) check_count(node, nodes, "nodes", first->number);
  if (imbalance != 0)
    throw InputError(no_line,
                     "some edge is listed at only one of its ends, which METIS forbids; correct it, or give "
                     "--format edge-list");
  check_count(input.builder.listed(), header->edges, "edges", first->number);
  return input.builder.finish(NodeNames(nodes, 1));
}

}  // namespace

GraphReader reader_of(Enumerator<GraphFormat::metis> /*name*/) { return {is_metis, read_metis, true}; }

}  // namespace weft::detail
