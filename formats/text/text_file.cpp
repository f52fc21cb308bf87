#include "text_file.hpp"

#include "line_reader.hpp"

namespace weft::detail {

std::string read_text(const std::string& path, const std::string& encoding, std::size_t limit) {
  try {
    LineReader lines(path, {encoding, limit, limit, "save it as UTF-8 text"});
    std::string text;
    while (const std::optional<Line> line = lines.next()) text.append(line->text).push_back('\n');
    return text;
  } catch (const InputError& error) {
    throw error.in_file(path);
  }
}

}  // namespace weft::detail
