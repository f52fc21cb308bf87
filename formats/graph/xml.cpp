#include "xml.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <exception>
#include <memory>
#include <new>

#include "graph_builder.hpp"
#include "row.hpp"

namespace weft::detail {
namespace {

// Newer versions of Expat deprecate these functions, but older versions lack the replacements. The old ones are
// sufficient, since a `long` has 64 bits.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
XML_Index bytes_parsed_by(XML_Parser parser) { return XML_GetCurrentByteIndex(parser); }
XML_Size line_reached_by(XML_Parser parser) { return XML_GetCurrentLineNumber(parser); }
#pragma GCC diagnostic pop

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

class XmlParser {
 public:
  XmlParser(const GraphLimits& limits, XmlHandler& handler) : limits_(limits), handler_(handler) {
    if (!expat_) throw std::bad_alloc();
    XML_SetUserData(expat_.get(), this);
    XML_SetElementHandler(expat_.get(), guarded<&XmlParser::start>, guarded<&XmlParser::end>);
    XML_SetCharacterDataHandler(expat_.get(), guarded<&XmlParser::keep_text>);
    XML_SetEntityDeclHandler(expat_.get(), [](void* self, const char* name, auto...) {
      guarded<&XmlParser::refuse_entity>(self, name);
    });
    XML_SetSkippedEntityHandler(expat_.get(), [](void* self, const char* name, int) {
      guarded<&XmlParser::refuse_entity>(self, name);
    });
  }

  // Expat parses an unfinished tag again with each new block, so lines are collected into large blocks.
  void feed(const Line& line) {
    if (first_line_ == no_line && trimmed(line.text).empty()) return;
    block_.append(first_line_ == no_line ? trimmed(line.text) : line.text).append(line.is_cut ? "" : "\n");
    if (first_line_ == no_line) first_line_ = line.number;
    if (block_.size() >= std::size_t{1} << 18U) parse(false);
  }

  void parse(bool is_last) {
    const bool is_valid = XML_Parse(expat_.get(), block_.data(), static_cast<int>(block_.size()),
                                    is_last ? 1 : 0) == XML_STATUS_OK;
    if (failure_) std::rethrow_exception(failure_);
    if (!is_valid) {
      throw InputError(line(), fmt::format("not valid XML: {}; correct it, or copy the file again",
                                           XML_ErrorString(XML_GetErrorCode(expat_.get()))));
    }
    fed_ += block_.size();
    block_.clear();
    constexpr std::uint64_t longest_tag = std::uint64_t{16} << 20U;
    check_limit(fed_ - std::max<XML_Index>(0, bytes_parsed_by(expat_.get())), longest_tag,
                "bytes in one tag or comment", line());
  }

 private:
  struct Free {
    void operator()(XML_Parser parser) const { XML_ParserFree(parser); }
  };

  // An exception must not propagate through Expat's C code.
  template <auto member, class... Arguments>
  static void guarded(void* self, Arguments... arguments) {
    auto& parser = *static_cast<XmlParser*>(self);
    try {
      if (!parser.failure_) (parser.*member)(arguments...);
    } catch (...) {
      parser.failure_ = std::current_exception();
      XML_StopParser(parser.expat_.get(), XML_FALSE);
    }
  }

  [[nodiscard]] LineNumber line() const { return first_line_ + line_reached_by(expat_.get()) - 1; }

  void start(const char* name, const char** attributes) {
    check_limit(++depth_, limits_.nesting, "levels of nesting", line());
    text_.clear();
    if (skipped_from_ == 0 && !handler_.on_start({without_prefix(name), attributes, line()}))
      skipped_from_ = depth_;
  }

  void end(const char* name) {
    text_.erase(text_.find_last_not_of(" \t\n") + 1).erase(0, text_.find_first_not_of(" \t\n"));
    if (skipped_from_ == 0) handler_.on_end(without_prefix(name), text_, line());
    if (skipped_from_ == depth_--) skipped_from_ = 0;
    text_.clear();
  }

  void keep_text(const char* text, int length) {
    if (text_.size() < limits_.line_bytes) text_.append(text, static_cast<std::size_t>(length));
  }

  void refuse_entity(const char* name) const {
    throw InputError(
        line(),
        fmt::format("the file has the entity {}, and Weft does not expand entities; replace it by its text",
                    excerpt(name)));
  }

  const GraphLimits& limits_;
  XmlHandler& handler_;
  // The lines have already been converted to UTF-8.
  std::unique_ptr<XML_ParserStruct, Free> expat_{XML_ParserCreate("UTF-8")};
  std::string block_;
  std::uint64_t fed_ = 0;
  LineNumber first_line_ = no_line;
  std::string text_;
  std::size_t depth_ = 0;
  std::size_t skipped_from_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

std::string_view XmlElement::operator[](std::string_view attribute) const {
  for (const char* const* pair = attributes; *pair != nullptr; pair += 2) {
    if (pair[0] == attribute) return pair[1];
  }
  return {};
}

// Finds the first tag that is not a declaration, a comment or part of a document type.
std::string xml_root(const GraphText& text) {
  if (!text.first_statement("").starts_with('<')) return "";
  std::string start;
  for (const KeptLine& line : text.first_lines()) start.append(line.text).append(line.is_cut ? "" : " ");
  for (std::size_t at = start.find('<'); at != std::string::npos; at = start.find('<', at + 1)) {
    const std::string_view tag = std::string_view(start).substr(at + 1);
    if (tag.starts_with("!--")) {
      at = std::min(start.find("-->", at), start.size());
    } else if (!tag.starts_with('?') && !tag.starts_with('!')) {
      return std::string(without_prefix(tag.substr(0, tag.find_first_of(" \t/>"))));
    }
  }
  return "";
}

void parse_xml(GraphText& text, std::string_view root, const GraphLimits& limits, XmlHandler& handler) {
  if (xml_root(text) != root)
    throw InputError(no_line,
                     fmt::format("expected XML whose outermost element is <{}>; give another --format", root));
  XmlParser parser(limits, handler);
  while (const std::optional<Line> line = text.next()) parser.feed(*line);
  parser.parse(true);
}

}  // namespace weft::detail
