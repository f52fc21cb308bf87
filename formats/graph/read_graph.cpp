#include "read_graph.hpp"

#include <utility>

#include "../../base/text.hpp"
#include "reader.hpp"

namespace weft::detail {

template <GraphFormat format>
GraphReader named_reader() {
  if constexpr (format == GraphFormat::automatic) {
    return {[](const GraphText&, const GraphOptions&) { return false; }, nullptr};
  } else {
    // Each format's source file defines its own overload. A missing one is a link error.
    GraphReader reader_of(Enumerator<format>);
    return reader_of(Enumerator<format>());
  }
}

namespace {

GraphReader reader_for(GraphFormat format) {
  constexpr auto readers =
      table_over<GraphFormat>([](auto each) { return &named_reader<decltype(each)::value>; });
  return readers.at(static_cast<std::size_t>(format))();
}

GraphFormat find_format(const GraphText& text, const GraphOptions& options) {
  if (options.format != GraphFormat::automatic) return options.format;
  const bool describes_table =
      !options.columns.empty() && options.columns != "1:2" && options.columns != "1:2:3";
  for (const GraphFormat format : enumerators<GraphFormat>) {
    const GraphReader reader = reader_for(format);
    if (!(describes_table && reader.is_a_table) && reader.recognises(text, options)) return format;
  }
  return GraphFormat::edge_list;
}

}  // namespace

GraphFile read_graph_file(const std::string& path, const GraphOptions& options) try {
  GraphText text(path, options);
  GraphReading reading{.format = find_format(text, options)};
  GraphBuilder builder(options, reading);
  GraphInput input{options, text, reading, builder};
  const GraphReader reader = reader_for(reading.format);
  if (!reader.is_free_form) text.require_whole_lines();
  Graph graph = reader.read(input);

  reading.guessed_encoding = text.guessed_encoding();
  if (reading.guessed_encoding == fallback_encoding)
    reading.warnings.emplace_back(
        "the text is not UTF-8, and is taken to be Windows-1252; if names come out wrong, give --encoding");
  for (auto* warnings : {&reading.warnings, &reading.weight_warnings}) {
    for (std::string& warning : *warnings) warning = InputError(no_line, warning).in_file(path).what();
  }
  if (builder.weight_fault()) reading.weight_fault = builder.weight_fault()->in_file(path).what();
  return {std::move(graph), std::move(reading)};
} catch (const InputError& error) {
  throw error.in_file(path);
}

Graph read_graph(const std::filesystem::path& path, const GraphOptions& options) {
  GraphFile file = read_graph_file(path, options);
  if (!file.reading.weight_fault.empty()) throw ConfigError(file.reading.weight_fault);
  for (const auto* warnings : {&file.reading.warnings, &file.reading.weight_warnings}) {
    for (const std::string& warning : *warnings) print_warning(warning);
  }
  return std::move(file.graph);
}

}  // namespace weft::detail
