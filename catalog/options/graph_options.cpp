#include "graph_options.hpp"

#include <algorithm>

namespace weft::detail {
namespace {

// Any text that `allows` accepts, or `auto`, which is stored as an empty string.
Syntax<std::string> text_or_auto(Wording wording, bool (*allows)(std::string_view)) {
  const auto parse = [allows](std::string_view text) -> std::optional<std::string> {
    if (text == "auto") return "";
    return allows(text) ? std::optional<std::string>(text) : std::nullopt;
  };
  return {std::move(wording), parse,
          [](const std::string& text) { return Value(text.empty() ? "auto" : text); }};
}

bool is_column_list(std::string_view text) {
  const auto colons = std::ranges::count(text, ':');
  return colons == 1 || colons == 2;
}

// Also takes the character itself.
Syntax<std::size_t> delimiter_syntax() {
  Syntax<std::size_t> syntax = choice<Delimiter>();
  syntax.parse = [by_name = std::move(syntax.parse)](std::string_view text) {
    const std::size_t index = text.size() == 1 ? std::string_view(" \t,;|").find(text) : std::string_view::npos;
    return index == std::string_view::npos ? by_name(text) : index + 1;
  };
  return syntax;
}

}  // namespace

std::vector<Option> graph_format_options() {
  return {
      option("directed", &GraphOptions::directed, flag(),
             "Each edge leads only from its first node to its second"),
      option("delimiter", &GraphOptions::delimiter, delimiter_syntax(),
             "What separates the graph file's fields"),
      option("header", &GraphOptions::header, choice<HasHeader>(),
             "Whether the graph file's first row names its columns"),
      option("skip-lines", &GraphOptions::skip_lines, whole_number(0, 1'000'000'000),
             "Lines to ignore at the top of the graph file"),
      option(
          "columns", &GraphOptions::columns,
          text_or_auto({"A:B[:W]", "two or three columns such as 1:2 or from:to:minutes, or auto"},
                       is_column_list),
          "The graph file's source, target and weight columns, by name or number; 1:2:NAME for an attribute"),
      option("named-nodes", &GraphOptions::named_nodes, flag(),
             "Treat every node as a name, so a word among numbers is accepted, and 07 differs from 7"),
      option("decimal", &GraphOptions::decimal, choice<Decimal>(),
             "The decimal mark of the graph's weights; the other may group thousands"),
      option("encoding", &GraphOptions::encoding,
             text_or_auto({"NAME", "an encoding such as utf-8 or windows-1250, or auto"},
                          [](std::string_view text) { return !text.empty(); }),
             "The graph file's character encoding"),
      option("format", &GraphOptions::format, choice<GraphFormat>(), "The graph file's format"),
  };
}

}  // namespace weft::detail
