#include "doubts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "../text/number.hpp"
#include "row.hpp"

namespace weft::detail {
namespace {

constexpr std::uint64_t rows_per_stray_name = 100;
constexpr std::uint64_t least_significant_rows = 10;

// Throws if the words of a presumed heading are also nodes, which a real heading's would not be. The line is
// also split at every possible delimiter, because it may be an edge that was typed with the wrong one.
void check_heading(const KeptLine& heading, const Graph& graph, const Layout& layout) {
  std::string spaced = heading.text;
  std::ranges::replace_if(
      spaced, [](char letter) { return letter == ',' || letter == ';' || letter == '|'; }, ' ');
  Row cells(layout.delimiter, layout.margin);
  Row words(' ');
  cells.split(heading.text);
  words.split(spaced);
  const auto looks_like_edge = [&](const Row& row) {
    return (is_numeric(row[0]) && is_numeric(row[1])) || graph.find(row[0]) ||
           (!is_numeric(row[1]) && graph.find(row[1]));
  };
  const bool whole_edge = cells.width() <= std::max<std::size_t>(layout.header.names.size(), 3)
                              ? looks_like_edge(cells)
                              : graph.find(cells[0]) && graph.find(cells[1]);
  if (!whole_edge && !(words.width() <= 3 && cells.width() == 1 && looks_like_edge(words))) return;
  throw InputError(
      heading.number,
      fmt::format("{} is ambiguous, as it may be a heading or an edge; correct it, or give --header yes, "
                  "--header no or --skip-lines {}",
                  excerpt(heading.text), heading.number));
}

void check_first_edge(const Graph& graph, const EdgeTally& tally) {
  const std::string row = excerpt(tally.first_source + " " + tally.first_target);
  const bool named = !is_numeric(tally.first_source) && !is_numeric(tally.first_target);
  if (named && tally.rows > 1 && !tally.first_recurs && !tally.first_has_number) {
    throw InputError(
        tally.first_line,
        fmt::format("{} is ambiguous, as it may be a header or an edge; give --header yes or --header no",
                    row));
  }
  // If a row of counts was read as an edge, it may have added two nodes.
  const std::uint64_t nodes = plain_number(tally.first_source).value_or(0);
  if (tally.rows > least_significant_rows && plain_number(tally.first_target) == tally.rows - 1 &&
      !tally.first_has_number && nodes + 2 >= graph.node_count() && nodes <= graph.node_count()) {
    throw InputError(tally.first_line,
                     fmt::format("{} is ambiguous, as it may be an edge or the counts of nodes and edges; "
                                 "give --header no or --skip-lines {}",
                                 row, tally.first_line));
  }
}

void check_names(const Graph& graph, const EdgeTally& tally) {
  if (tally.named_rows > 0 && tally.named_rows < tally.rows &&
      (tally.named_rows == 1 || tally.named_rows * rows_per_stray_name < tally.rows)) {
    throw InputError(tally.first_name.number,
                     fmt::format("expected a node number as in the other rows, not {}; correct it, or "
                                 "give --named-nodes if it is a node",
                                 excerpt(tally.first_name.text)));
  }
  if (!tally.respelled_numbers) return;
  for (Graph::Node node = 0; node < graph.node_count(); ++node) {
    const std::string name = graph.name(node);
    const double value = parse_number<double>(name).value_or(-1);
    if (value < 0 || value >= 0x1p53 || value != std::floor(value)) continue;
    const std::string plain = std::to_string(static_cast<std::uint64_t>(value));
    // "1e3" is a likely hexadecimal name, but "1e+03" is not.
    const bool respelled =
        name != plain && (name.find_first_of(".+") != std::string::npos || std::ranges::all_of(name, is_digit));
    if (!respelled || !graph.find(plain)) continue;
    throw InputError(
        no_line,
        fmt::format("the nodes {} and {} are ambiguous, as they may be one or two; spell them alike, or "
                    "give --named-nodes to keep them apart",
                    excerpt(plain), excerpt(name)));
  }
}

struct Skeleton {
  // The name with no-break spaces replaced by spaces, and accented Latin letters by question marks.
  std::string text;
  bool unusual = false;  // Whether the name has a no-break space or a combining accent.
};

Skeleton skeleton_of(std::string_view name) {
  Skeleton skeleton;
  for (std::size_t at = 0; at < name.size(); ++at) {
    const auto lead = static_cast<unsigned char>(name[at]);
    const bool space = name.substr(at).starts_with("\xC2\xA0");
    const bool accent = lead == 0xCC && !skeleton.text.empty();  // U+0300 to U+033F
    const bool accented = lead >= 0xC3 && lead <= 0xC8;          // U+00C0 to U+023F
    if (accent) skeleton.text.pop_back();
    skeleton.text += space ? ' ' : accent || accented ? '?' : name[at];
    skeleton.unusual = skeleton.unusual || space || accent;
    if (space || accent || accented) ++at;
  }
  return skeleton;
}

// Names that were pasted from different sources may differ only in invisible ways.
void check_look_alikes(const Graph& graph) {
  std::unordered_map<std::string, Graph::Node> unusual;
  for (Graph::Node node = 0; node < graph.node_count(); ++node) {
    if (Skeleton skeleton = skeleton_of(graph.name(node)); skeleton.unusual)
      unusual.emplace(std::move(skeleton.text), node);
  }
  for (Graph::Node node = 0; node < graph.node_count() && !unusual.empty(); ++node) {
    const Skeleton skeleton = skeleton_of(graph.name(node));
    const auto twin = unusual.find(skeleton.text);
    if (skeleton.unusual || twin == unusual.end()) continue;
    throw InputError(
        no_line,
        fmt::format("the nodes {} and {} are ambiguous, as the second looks alike but has a no-break space or "
                    "a combining accent; spell them alike, or give --named-nodes to keep them apart",
                    excerpt(graph.name(node)), excerpt(graph.name(twin->second))));
  }
}

}  // namespace

void check_doubts(const Graph& graph, const Layout& layout, const EdgeTally& tally,
                  const GraphOptions& options) {
  for (const KeptLine& heading : layout.presumed_headings) check_heading(heading, graph, layout);
  if (layout.counts && layout.counts->second != tally.rows) {
    const KeptLine& row = layout.counts->first;
    throw InputError(
        row.number,
        fmt::format(
            "{} is ambiguous, as it may be an edge or wrong counts for the {} that follow; give --header no, "
            "--skip-lines {} or --columns",
            excerpt(row.text), tally.rows, row.number));
  }
  if (options.header == HasHeader::automatic && layout.header.names.empty() && !layout.counts)
    check_first_edge(graph, tally);
  if (options.named_nodes) return;
  check_names(graph, tally);
  if (tally.named_rows > 0) check_look_alikes(graph);
}

}  // namespace weft::detail
