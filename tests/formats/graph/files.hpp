// Writes files as other programs save them, and says what the graph reader makes of them.
#pragma once

#include <gmock/gmock.h>
#include <iconv.h>
#include <zlib.h>

#include <sstream>
#include <string>
#include <string_view>

#include <weft/api/errors.hpp>
#include "../../../formats/graph/read_graph.hpp"
#include "../../support/temporary_file.hpp"

namespace weft::test {

inline std::string encoded(std::string text, const char* encoding) {
  std::string bytes(4 * text.size(), '\0');
  char* input = text.data();
  char* output = bytes.data();
  std::size_t unread = text.size();
  std::size_t room = bytes.size();
  iconv_t state = iconv_open(encoding, "UTF-8");
  EXPECT_EQ(iconv(state, &input, &unread, &output, &room), 0U);
  iconv_close(state);
  bytes.resize(bytes.size() - room);
  return bytes;
}

inline std::string gzipped(std::string_view bytes) {
  const TemporaryFile file;
  gzFile packed = gzopen(file.path().c_str(), "wb");
  gzwrite(packed, bytes.data(), static_cast<unsigned>(bytes.size()));
  gzclose(packed);
  return file.content();
}

inline detail::Graph graph_of(std::string_view bytes, const detail::GraphOptions& options = {}) {
  return detail::read_graph(TemporaryFile(bytes).path(), options);
}

inline detail::GraphReading report_of(std::string_view bytes, const detail::GraphOptions& options = {}) {
  return detail::read_graph_file(TemporaryFile(bytes).path(), options).reading;
}

/// A text such as "a-b b-c=2.5 d". It lists each edge in node order, with its weight unless that is 1, and each
/// node that has no edge.
inline std::string outline(const detail::Graph& graph) {
  std::ostringstream text;
  text.precision(12);
  for (detail::Graph::Node node = 0; node < graph.node_count(); ++node) {
    const auto neighbours = graph.neighbours(node);
    if (neighbours.empty()) text << ' ' << graph.name(node);
    for (std::size_t index = 0; index < neighbours.size(); ++index) {
      if (!graph.directed() && neighbours[index] < node) continue;
      text << ' ' << graph.name(node) << (graph.directed() ? '>' : '-') << graph.name(neighbours[index]);
      if (graph.weight(node, index) != 1) text << '=' << graph.weight(node, index);
    }
  }
  return text.str().substr(1);
}

/// The outline of the graph in `bytes`, or the refusal with "FILE" for the file's name.
inline std::string reading(std::string_view bytes, const detail::GraphOptions& options = {}) {
  const TemporaryFile file(bytes);
  try {
    return outline(detail::read_graph(file.path(), options));
  } catch (const ConfigError& error) {
    const std::string message = error.what();
    return message.starts_with(file.path()) ? "FILE" + message.substr(file.path().size()) : message;
  }
}

/// Whether a `reading` is a refusal at `line`, or of the whole file for 0, that has the `words`.
inline testing::Matcher<std::string> refusal(int line, const std::string& words) {
  return testing::AllOf(testing::StartsWith(line == 0 ? "FILE: " : "FILE:" + std::to_string(line) + ": "),
                        testing::HasSubstr(words));
}

}  // namespace weft::test
