// What can be said about a graph file. Whatever is left automatic is worked out from the file, which is refused
// if it could mean two things.
#pragma once

#include <cstdint>
#include <string>

namespace weft::detail {

enum class Delimiter { automatic, space, tab, comma, semicolon, bar };
enum class Header { automatic, yes, no };
enum class Decimal { automatic, point, comma };

struct GraphOptions {
  bool directed = false;
  Delimiter delimiter = Delimiter::automatic;
  Header header = Header::automatic;
  Decimal decimal = Decimal::automatic;
  std::uint64_t skip_lines = 0;  ///< At the top of the file, whatever they hold.
  std::string columns{};         ///< "FROM:TO" or "FROM:TO:WEIGHT", by header name or by number from 1.
  std::string encoding{};        ///< A name that iconv knows.
};

}  // namespace weft::detail
