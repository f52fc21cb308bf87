// Options for reading a graph file. Any that is left automatic is inferred from the file, and an ambiguous file
// is rejected.
#pragma once

#include <cstdint>
#include <string>

namespace weft::detail {

/// The formats are tried in this order. A file that none of them recognises is read as an edge list.
enum class GraphFormat {
  automatic,
  edge_list,
  matrix_market,
  dimacs,
  konect,
  pajek,
  graphml,
  gexf,
  gml,
  metis,
  matrix
};
enum class Delimiter { automatic, space, tab, comma, semicolon, bar };
enum class HasHeader { automatic, yes, no };
enum class Decimal { automatic, point, comma };

struct GraphLimits {
  std::uint64_t nodes = 100'000'000;
  std::uint64_t edges = 1'000'000'000;             ///< As written, repeats included.
  std::uint64_t bytes = std::uint64_t{32} << 30U;  ///< After decompression.
  std::uint32_t line_bytes = 1U << 20U;
  std::uint32_t nesting = 100;  ///< The depth of XML elements or GML lists.
};

struct GraphOptions {
  bool directed = false;
  bool named_nodes = false;  ///< Accept names among numbered nodes, and treat 7 and 07 as different nodes.
  Delimiter delimiter = Delimiter::automatic;
  HasHeader header = HasHeader::automatic;
  Decimal decimal = Decimal::automatic;
  std::uint64_t skip_lines = 0;  ///< Lines to ignore at the top of the file, whatever they contain.
  std::string columns{};         ///< "FROM:TO" or "FROM:TO:WEIGHT", by header name or by number from 1.
  std::string encoding{};        ///< A name that iconv knows.
  GraphLimits limits{};
  GraphFormat format = GraphFormat::automatic;
};

}  // namespace weft::detail
