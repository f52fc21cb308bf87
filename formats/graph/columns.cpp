#include "columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "../text/near_miss.hpp"
#include "../text/number.hpp"
#include "row.hpp"

namespace weft::detail {
namespace {

// The most reliable pairs come first.
constexpr auto end_names =
    std::to_array<std::pair<std::string_view, std::string_view>>({{"source", "target"},
                                                                  {"source", "destination"},
                                                                  {"source", "dest"},
                                                                  {"src", "dst"},
                                                                  {"src", "dest"},
                                                                  {"src", "tgt"},
                                                                  {"from", "to"},
                                                                  {"origin", "destination"},
                                                                  {"origin", "dest"},
                                                                  {"sender", "receiver"},
                                                                  {"sender", "recipient"},
                                                                  {"node1", "node2"},
                                                                  {"nodea", "nodeb"},
                                                                  {"vertex1", "vertex2"},
                                                                  {"id1", "id2"}});
constexpr auto weight_names =
    std::to_array<std::string_view>({"weight", "weights", "edgeweight", "w", "cost", "distance", "length",
                                     "delay", "latency", "duration", "value"});
constexpr auto label_names = std::to_array<std::string_view>(
    {"", "id", "edgeid", "index", "key", "label", "type", "timestamp", "date", "year"});

constexpr auto time_names =
    std::to_array<std::string_view>({"t", "ts", "time", "timestamp", "timestep", "step", "frame", "datetime",
                                     "date", "day", "hour", "week", "month", "year"});

// "Source Node ID" and "source (name)" both become "source".
std::string normalised_name(std::string_view name) {
  std::string word = lower_case(name.substr(0, name.find_first_of("([")));
  std::erase_if(
      word, [](char letter) { return is_blank(letter) || letter == '_' || letter == '-' || letter == '.'; });
  for (const std::string_view suffix : {"id", "name", "node"}) {
    if (word != "edgeid" && word.size() > suffix.size() && word.ends_with(suffix))
      word.resize(word.size() - suffix.size());
  }
  return word;
}

// pandas gives this name to an index column that it has read back from a file.
bool is_index_name(std::string_view name) {
  return name.empty() || normalised_name(name).starts_with("unnamed:");
}

// Such as person1 and person2, or "City A" and "City B".
bool are_numbered_pair(std::string_view first, std::string_view second) {
  const std::string one = normalised_name(first);
  const std::string other = normalised_name(second);
  constexpr std::size_t shortest = 4;  // Excludes V1 and V2, R's default column names.
  return one.size() >= shortest && one.substr(0, one.size() - 1) + static_cast<char>(one.back() + 1) == other &&
         std::string_view("1ai").find(one.back()) != std::string_view::npos &&
         !is_weight_name(one.substr(0, one.size() - 1)) && !one.starts_with("col") && !one.starts_with("field");
}

InputError unclear(const HeaderRow& header, std::string_view what) {
  return {header.line,
          fmt::format("the header does not show which {}; give --columns SOURCE:TARGET or --columns "
                      "SOURCE:TARGET:WEIGHT, by name or number",
                      what)};
}

std::size_t chosen_column(std::string_view word, const HeaderRow& header, std::size_t count) {
  for (std::size_t column = 0; column < header.names.size(); ++column) {
    if (lower_case(header.names[column]) == lower_case(word)) return column;
  }
  const std::optional<std::size_t> number = parse_number<std::size_t>(word);
  if (number && *number >= 1 && *number <= count) return *number - 1;
  throw InputError(
      header.line,
      fmt::format("--columns: there is no column {}{}; give a name in the header, or a number from 1 to {}",
                  excerpt(word), suggestion(word, header.names), count));
}

}  // namespace

std::optional<std::size_t> rank_as_weight(std::string_view name) {
  const auto* const found = std::ranges::find(weight_names, normalised_name(name));
  return found == weight_names.end() ? std::nullopt : std::optional<std::size_t>(found - weight_names.begin());
}

bool is_time_name(std::string_view name) { return std::ranges::count(time_names, normalised_name(name)) > 0; }

bool is_label_name(std::string_view name) {
  return is_index_name(name) || std::ranges::count(label_names, normalised_name(name)) > 0;
}

std::optional<Columns> recognise_ends(const std::vector<std::string>& names) {
  std::vector<std::string> words(names.size());
  std::ranges::transform(names, words.begin(), normalised_name);
  const auto place = [&](std::string_view word) {
    return static_cast<std::size_t>(std::ranges::find(words, word) - words.begin());
  };
  for (const auto& [source, target] : end_names) {
    const Columns ends{.source = place(source), .target = place(target)};
    if (ends.source < words.size() && ends.target < words.size()) return ends;
  }
  return std::nullopt;
}

std::optional<Columns> hinted_ends(const std::vector<std::string>& names) {
  // A numbered pair of columns further to the right might be attributes of the nodes, so it is not considered.
  for (std::size_t column = 1; column < names.size(); ++column) {
    if (are_numbered_pair(names[0], names[column])) return Columns{.source = 0, .target = column};
  }
  if (names.size() > 2 && are_numbered_pair(names[1], names[2])) return Columns{.source = 1, .target = 2};
  std::size_t first = 0;
  while (first < names.size() && is_index_name(names[first])) ++first;
  const auto may_be_end = [&](std::size_t column) {
    return column < names.size() && !names[column].empty() && !is_weight_name(names[column]);
  };
  if (first < names.size() && is_time_name(names[first]) && may_be_end(first + 1) && may_be_end(first + 2))
    return Columns{.source = first + 1, .target = first + 2};
  return std::nullopt;
}

Columns ends_by_position(const HeaderRow& header) {
  std::vector<std::size_t> named;
  for (std::size_t column = 0; column < header.names.size(); ++column) {
    if (!is_index_name(header.names[column]) && !is_weight_name(header.names[column])) named.push_back(column);
  }
  if (named.size() < 2 || named.size() > 3 || (named.size() == 3 && is_label_name(header.names[named[0]]))) {
    throw unclear(header, "columns hold the nodes");
  }
  return {.source = named[0], .target = named[1]};
}

std::optional<std::size_t> weight_column(const HeaderRow& header, const Columns& ends,
                                         const std::vector<bool>& numeric) {
  std::vector<std::size_t> certain;
  std::vector<std::size_t> likely;
  std::vector<std::size_t> possible;
  for (std::size_t column = 0; column < header.names.size(); ++column) {
    const std::string& name = header.names[column];
    if (column == ends.source || column == ends.target || is_label_name(name)) continue;
    if (column < ends.source && is_time_name(name)) continue;
    if (normalised_name(name) == "weight") certain.push_back(column);
    if (is_weight_name(name)) likely.push_back(column);
    if (column < numeric.size() && numeric[column]) possible.push_back(column);
  }
  if (certain.size() == 1) return certain[0];
  if (likely.size() == 1) return likely[0];
  if (likely.empty() && possible.empty()) return std::nullopt;
  const auto named =
      std::ranges::count_if(header.names, [](const std::string& name) { return !is_index_name(name); });
  const bool follows_time = ends.source > 0 && is_time_name(header.names[ends.source - 1]);
  if (named == (follows_time ? 4 : 3) && possible.size() == 1) return possible[0];
  throw unclear(header, "column holds the weights, if any");
}

Columns chosen_columns(std::string_view list, const HeaderRow& header, std::size_t count) {
  Row words(':');
  words.split(list);
  Columns columns{.source = chosen_column(words[0], header, count),
                  .target = chosen_column(words[1], header, count)};
  if (words.size() > 2) columns.weight = chosen_column(words[2], header, count);
  if (columns.source == columns.target || columns.weight == columns.source ||
      columns.weight == columns.target) {
    throw InputError(header.line, "--columns names one column twice; give different ones");
  }
  return columns;
}

}  // namespace weft::detail
