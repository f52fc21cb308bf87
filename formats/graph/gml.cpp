// GML (Himsolt 1997): a list of keys, each with a number, a string or another list in brackets.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "../../base/utf8.hpp"
#include "declared_nodes.hpp"
#include "reader.hpp"

namespace weft::detail {
namespace {

// Splits what `next_line` gives into words, brackets and strings.
template <class NextLine>
class GmlTokens {
 public:
  GmlTokens(NextLine next_line, std::size_t longest) : next_line_(std::move(next_line)), longest_(longest) {}

  /// Empty at the end. A string keeps its opening quote.
  std::string next() {
    while ((rest_ = trimmed(rest_)).empty() || rest_.front() == '#') {
      for (const bool is_comment = !rest_.empty(); is_comment && is_cut_;) advance();
      if (!advance()) return "";
    }
    if (rest_.front() != '"') return take(std::max<std::size_t>(1, rest_.find_first_of(" \t[]\"")));
    const LineNumber start = line_;
    std::string text = take(1);
    while (rest_.find('"') == std::string_view::npos) {
      text.append(rest_).append(is_cut_ ? "" : " ");
      if (text.size() > longest_ || !advance())
        throw InputError(start, "a string is not closed; add its quote");
    }
    text += take(rest_.find('"'));
    take(1);
    return text;
  }

  [[nodiscard]] LineNumber line() const { return line_; }

 private:
  bool advance() {
    const std::optional<Line> line = next_line_();
    rest_ = line ? line->text : "";
    is_cut_ = line && line->is_cut;
    if (line) line_ = line->number;
    return line.has_value();
  }

  std::string take(std::size_t length) {
    std::string token(rest_.substr(0, length));
    rest_.remove_prefix(token.size());
    return token;
  }

  NextLine next_line_;
  std::size_t longest_;
  std::string_view rest_;
  bool is_cut_ = false;  // The line continues after `rest_`.
  LineNumber line_ = no_line;
};

// The character that a reference such as `&amp;` or `&#233;` stands for. Empty for any other.
std::string referred_character(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, const char*>, 5> named{
      {{"amp", "&"}, {"quot", "\""}, {"apos", "'"}, {"lt", "<"}, {"gt", ">"}}};
  for (const auto& [known, character] : named) {
    if (name == known) return character;
  }
  if (!name.starts_with('#')) return "";
  const bool is_hexadecimal = name.starts_with("#x");
  std::uint32_t code = 0;
  std::from_chars(name.data() + (is_hexadecimal ? 2 : 1), name.data() + name.size(), code,
                  is_hexadecimal ? 16 : 10);
  return code == 0 ? "" : utf8_of(code);
}

std::string gml_value(std::string_view token) {
  if (!token.starts_with('"')) return std::string(token);
  constexpr std::size_t longest_reference = 10;
  std::string text;
  for (std::size_t at = 1; at < token.size(); ++at) {
    const std::size_t length =
        token[at] == '&' ? token.substr(at, longest_reference).find(';') : std::string_view::npos;
    const std::string character =
        length == std::string_view::npos ? "" : referred_character(token.substr(at + 1, length - 1));
    text += character.empty() ? token.substr(at, 1) : character;
    at += character.empty() ? 0 : length;
  }
  return text;
}

bool is_gml(const GraphText& text, const GraphOptions& options) try {
  const auto next_line = [lines = text.first_lines()]() mutable -> std::optional<Line> {
    if (lines.empty()) return std::nullopt;
    return std::exchange(lines, lines.subspan(1)).front().view();
  };
  GmlTokens tokens(next_line, options.limits.line_bytes);
  constexpr int most_keys_before = 20;
  for (int pair = 0; pair < most_keys_before; ++pair) {
    const std::string key = lower_case(tokens.next());
    if (tokens.next() == "[") return key == "graph";
  }
  return false;
} catch (const InputError&) {
  return false;
}

class GmlParser {
 public:
  explicit GmlParser(GraphInput& input) : input_(input), nodes_(input) {}

  Graph read() && {
    input_.builder.use_fixed_columns("source", "target", "");
    GmlTokens tokens([&] { return input_.text.next(); }, input_.options.limits.line_bytes);
    for (std::string key = tokens.next(); !key.empty(); key = tokens.next()) {
      line_ = tokens.line();
      if (key == "]" && !open_.empty()) {
        close();
        continue;
      }
      const std::string value = tokens.next();
      if (key.find_first_of("[]\"0123456789+-.") == 0 || value.empty() || value == "]")
        throw InputError(line_,
                         fmt::format("expected a key and its value at {}; correct it, or copy the file again",
                                     excerpt(key)));
      value == "[" ? open(lower_case(key)) : note({std::move(key), gml_value(value)});
    }
    if (!open_.empty())
      throw InputError(line_, "a list is not closed; the file may be truncated, so copy it again");
    if (graphs_ > 1)
      input_.reading.warnings.emplace_back("only the first graph is read; put another in a file of its own");
    // `directed` may come after the edges, so it is applied only now.
    input_.reading.has_arcs = is_directed_;
    if (!is_directed_) input_.builder.lead_both_ways();
    return std::move(nodes_).finish();
  }

 private:
  [[nodiscard]] bool is_in_graph(std::size_t depth) const {
    return open_.size() == depth && open_.front() == "graph" && graphs_ == 1;
  }

  void open(std::string key) {
    check_limit(open_.size() + 1, input_.options.limits.nesting, "levels of nesting", line_);
    if (open_.empty() && key == "graph") ++graphs_;
    open_.push_back(std::move(key));
    if (is_in_graph(2)) attributes_.clear();
  }

  void note(Attribute attribute) {
    if (is_in_graph(1) && lower_case(attribute.name) == "directed") is_directed_ = attribute.value != "0";
    if (!is_in_graph(2)) return;
    check_limit(attributes_.size() + 1, most_attributes, "attributes of one node or edge", line_);
    attributes_.push_back(std::move(attribute));
  }

  std::string take(std::string_view name) {
    const auto found =
        std::ranges::find_if(attributes_, [&](const Attribute& one) { return lower_case(one.name) == name; });
    if (found == attributes_.end()) return "";
    std::string value = std::move(found->value);
    attributes_.erase(found);
    return value;
  }

  void close() {
    if (is_in_graph(2) && open_.back() == "node") {
      const std::size_t place = nodes_.declare(take("id"), line_);
      if (const std::string label = take("label"); !label.empty()) nodes_.label(place, label);
    } else if (is_in_graph(2) && open_.back() == "edge") {
      const std::string source = take("source");
      const Graph::Edge edge = nodes_.edge(source, take("target"), line_);
      input_.builder.add(edge, EdgeDirection::unspecified, attributes_, line_);
    }
    open_.pop_back();
  }

  GraphInput& input_;
  DeclaredNodes nodes_;
  LineNumber line_ = no_line;
  std::vector<std::string> open_;      // The keys of the enclosing lists.
  std::vector<Attribute> attributes_;  // Those of the current node or edge.
  unsigned graphs_ = 0;
  bool is_directed_ = false;
};

}  // namespace

GraphReader reader_of(Enumerator<GraphFormat::gml> /*name*/) {
  return {.recognises = is_gml,
          .read = [](GraphInput& input) { return GmlParser(input).read(); },
          .is_free_form = true};
}

}  // namespace weft::detail
