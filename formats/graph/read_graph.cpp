#include "read_graph.hpp"

#include "edge_list.hpp"
#include "matrix_market.hpp"

namespace weft::detail {

Graph read_graph(const std::string& path, const GraphOptions& options) {
  try {
    LineReader lines(path, {options.encoding, options.limits.bytes, options.limits.line_bytes,
                            "save it as UTF-8 text, or give --encoding"});
    const Opening opening = read_opening(lines, options.skip_lines);
    return opening.banner ? read_matrix_market(*opening.banner, lines, options)
                          : read_edge_list(opening, lines, options);
  } catch (const InputError& error) {
    throw error.in_file(path);
  }
}

}  // namespace weft::detail
