// Pajek's networks (Batagelj and Mrvar 2004): `*Vertices N`, optionally followed by their labels, and then
// sections of edges or arcs, as pairs, as lists of neighbours or as a matrix. Several relations are merged into
// one.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "../text/number.hpp"
#include "declared_nodes.hpp"
#include "reader.hpp"

namespace weft::detail {
namespace {

bool is_pajek(const GraphText& text, const GraphOptions& /*options*/) {
  // Pajek ignores any text before this line.
  return std::ranges::any_of(text.first_lines(), [](const KeptLine& line) {
    return lower_case(trimmed(line.text).substr(0, 9)) == "*vertices";
  });
}

class PajekParser {
 public:
  explicit PajekParser(GraphInput& input) : input_(input) {}

  Graph read() {
    input_.builder.use_fixed_columns("1", "2", "3");
    while (const std::optional<Line> line = input_.next_row(row_)) {
      line_ = line->number;
      if (section_.starts_with("*edges") || section_.starts_with("*arcs")) drop_relation(line->text);
      if (row_[0].starts_with('*')) {
        if (!begin_section()) break;
      } else if (section_ == "*vertices") {
        read_vertex();
      } else if (section_ == "*edges" || section_ == "*arcs") {
        add(index(row_[0]), index(row_[1]), is_numeric(row_[2]) ? row_[2] : "");
      } else if (section_ == "*edgeslist" || section_ == "*arcslist") {
        // A minus sign only means that the edge is drawn dotted.
        for (std::size_t field = 1; field < row_.width(); ++field)
          add(index(row_[0]), index(row_[field].substr(row_[field].starts_with('-') ? 1 : 0)), "");
      } else if (section_ == "*matrix") {
        for (std::size_t field = 0; field < row_.width(); ++field) read_cell(row_[field]);
      }
    }
    end_section();
    return finish_with_labels(input_, NodeNames(nodes_, 1), labels_);
  }

 private:
  // In a network with several relations, a row may begin with the number of its relation, as in `2: 3 4`.
  void drop_relation(std::string_view text) {
    const std::size_t colon = text.find(':');
    if (colon != std::string_view::npos && parse_number<std::uint64_t>(trimmed(text.substr(0, colon))))
      row_.split(text.substr(colon + 1));
  }

  // Returns false at the second network of a project.
  bool begin_section() {
    end_section();
    const std::string name = lower_case(row_[0]);
    const bool is_in_other_data =
        std::exchange(is_in_other_data_, name == "*partition" || name == "*vector" || name == "*permutation" ||
                                             name == "*cluster" || name == "*hierarchy");
    section_ = is_in_other_data_ || (is_in_other_data && name == "*vertices") ? "" : name;
    section_line_ = line_;
    found_ = 0;
    announced_ = section_ == "*edges" || section_ == "*arcs" ? plain_number(row_[1]) : std::nullopt;
    if (section_.empty()) return true;
    if ((name == "*network" || name == "*vertices") && nodes_ > 0) {
      input_.reading.warnings.push_back(
          fmt::format("only the first network is read; for the next, give --skip-lines {}", line_ - 1));
      return false;
    }
    if (name == "*vertices") {
      nodes_ = read_node_count(row_[1], input_.options.limits, line_);
      first_mode_ = row_.width() > 2 && row_[2] != "0" ? index(row_[2]) + 1 : 0;
    } else if (name == "*matrix") {
      announced_ = std::uint64_t{first_mode_ > 0 ? first_mode_ : nodes_} * (nodes_ - first_mode_);
    } else if (name != "*network" && name != "*edges" && name != "*arcs" && name != "*edgeslist" &&
               name != "*arcslist") {
      throw InputError(line_,
                       fmt::format("the section {} is not one that Weft reads; remove it", excerpt(row_[0])));
    }
    return true;
  }

  void end_section() {
    if (announced_) check_count(found_, *announced_, section_ == "*matrix" ? "cells" : "edges", section_line_);
    announced_.reset();
  }

  [[nodiscard]] Graph::Node index(std::string_view field) const { return read_index(field, nodes_, line_); }

  // Labels are used only if every vertex has one. So a label whose vertex number is far beyond the count of
  // vertices listed so far is dropped, instead of allocating room for it.
  void read_vertex() {
    const Graph::Node node = index(row_[0]);
    constexpr std::size_t disorder = 1 << 20;
    if (node >= ++found_ + disorder) return;
    if (labels_.size() <= node) labels_.resize(std::size_t{node} + 1);
    labels_[node] = trimmed(row_[1]);
  }

  void add(Graph::Node from, Graph::Node to, std::string_view weight) {
    ++found_;
    input_.builder.add({from, to}, section_.starts_with("*edges") ? EdgeDirection::both : EdgeDirection::one,
                       weight, line_);
  }

  // In a two-mode network, the rows are the first `first_mode_` vertices, and the columns are the others.
  void read_cell(std::string_view cell) {
    const std::uint64_t at = found_++;
    if (at >= *announced_ || parse_number<double>(cell) == 0) return;
    if (!is_numeric(cell))
      throw InputError(line_,
                       fmt::format("expected a number in the matrix, not {}; correct it", excerpt(cell)));
    const Graph::Node columns = nodes_ - first_mode_;
    input_.builder.add(
        {static_cast<Graph::Node>(at / columns), static_cast<Graph::Node>(first_mode_ + (at % columns))},
        first_mode_ > 0 ? EdgeDirection::both : EdgeDirection::one, cell, line_);
  }

  GraphInput& input_;
  Row row_{' '};
  LineNumber line_ = no_line;
  Graph::Node nodes_ = 0;
  Graph::Node first_mode_ = 0;
  std::vector<std::string> labels_;

  std::string section_;  // Empty in a section of other data, such as a partition.
  bool is_in_other_data_ = false;
  LineNumber section_line_ = no_line;
  std::optional<std::uint64_t> announced_;
  std::uint64_t found_ = 0;
};

}  // namespace

GraphReader reader_of(Enumerator<GraphFormat::pajek> /*name*/) {
  return {is_pajek, [](GraphInput& input) { return PajekParser(input).read(); }};
}

}  // namespace weft::detail
