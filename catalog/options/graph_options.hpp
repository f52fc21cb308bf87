// The options of every model that reads a graph.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "../../formats/graph/graph_options.hpp"
#include "option.hpp"

namespace weft::detail {

/// The options for settings whose `model` is a `GraphOptions`.
std::vector<Option> graph_format_options();

/// `--graph`, with `help`, and the options that say how to read it. They set two members of a model's options.
template <class Part>
std::vector<Option> graph_options(std::string Part::* file, GraphOptions Part::* format, std::string help) {
  std::vector<Option> rows{option("graph", file, file_name(), std::move(help))};
  for (Option& row : graph_format_options()) {
    row.parse = [format, parse = std::move(row.parse)](std::string_view text, Settings& settings) {
      Settings inner{.model = part_of<Part>(settings).*format};
      const bool allowed = parse(text, inner);
      part_of<Part>(settings).*format = part_of<GraphOptions>(inner);
      return allowed;
    };
    row.print = [file, format, print = std::move(row.print)](const Settings& settings) {
      const Part& part = part_of<Part>(settings);
      return (part.*file).empty() ? Value() : print(Settings{.model = part.*format});
    };
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace weft::detail
