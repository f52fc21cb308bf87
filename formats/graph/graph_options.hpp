// What can be said about a graph file. Whatever is left automatic is worked out from the file, which is refused
// if it could mean two things.
#pragma once

#include <cstdint>
#include <string>

namespace weft::detail {

/// A file is taken for the first that recognises it, or else for an edge list.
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
  std::uint64_t bytes = std::uint64_t{32} << 30U;  ///< Unpacked.
  std::uint32_t line_bytes = 1U << 20U;
  std::uint32_t nesting = 100;  ///< Of XML elements, or of GML lists.
};

struct GraphOptions {
  bool directed = false;
  bool named_nodes = false;  ///< Whether names among numbers, or 7 beside 07, are meant.
  Delimiter delimiter = Delimiter::automatic;
  HasHeader header = HasHeader::automatic;
  Decimal decimal = Decimal::automatic;
  std::uint64_t skip_lines = 0;  ///< At the top of the file, whatever they hold.
  std::string columns{};         ///< "FROM:TO" or "FROM:TO:WEIGHT", by header name or by number from 1.
  std::string encoding{};        ///< A name that iconv knows.
  GraphLimits limits{};
  GraphFormat format = GraphFormat::automatic;
};

}  // namespace weft::detail
