// Streams the elements of an XML file, with Expat. Nothing outside the file is read, and no entity is expanded.
#pragma once

#include <string>
#include <string_view>

#include "graph_text.hpp"

namespace weft::detail {

struct XmlElement {
  std::string_view name;  ///< Without a namespace's prefix.
  const char* const* attributes;
  LineNumber line;

  /// Returns an empty string if the element has no such attribute.
  std::string_view operator[](std::string_view attribute) const;
};

class XmlHandler {
 public:
  virtual ~XmlHandler() = default;
  /// Returning false skips the element's contents and its `on_end`.
  virtual bool on_start(const XmlElement& element) = 0;
  /// `text` is what came after the last tag, without white space at either end.
  virtual void on_end(std::string_view name, std::string_view text, LineNumber line) = 0;
};

/// The name of the outermost element. Empty unless the first lines are XML.
std::string xml_root(const GraphText& text);

/// Throws `InputError`, or what `handler` throws.
void parse_xml(GraphText& text, std::string_view root, const GraphLimits& limits, XmlHandler& handler);

}  // namespace weft::detail
