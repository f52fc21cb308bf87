#include "column_guess.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include "../text/number.hpp"
#include "row.hpp"

namespace weft::detail {
namespace {

enum class ValueKind : std::uint8_t { whole_numbers, other_numbers, words };

struct ColumnValues {
  std::set<std::string_view> distinct;
  ValueKind kind = ValueKind::whole_numbers;
  double least = HUGE_VAL;
  double greatest = -HUGE_VAL;
  bool never_falls = true;

  ColumnValues(std::span<const Cells> rows, std::size_t column) {
    std::size_t words = 0;
    for (const Cells& cells : rows) {
      const std::string_view cell = column < cells.size() ? cells[column] : std::string_view();
      if (cell.empty()) continue;
      distinct.insert(cell);
      words += is_numeric(cell) || starts_attributes(cell) ? 0 : 1;
      if (!std::ranges::all_of(cell, is_digit)) kind = ValueKind::other_numbers;
      if (const std::optional<double> number = parse_number<double>(cell)) {
        never_falls = never_falls && *number >= greatest;
        least = std::min(least, *number);
        greatest = std::max(greatest, *number);
      }
    }
    if (2 * words > rows.size()) kind = ValueKind::words;
  }

  [[nodiscard]] bool is_one_word() const { return kind == ValueKind::words && distinct.size() == 1; }

  // Whether the values are seconds or milliseconds since 1970, lie between 1990 and 2065, and span at most a
  // decade.
  [[nodiscard]] bool has_unix_times() const {
    const double unit = least > 1e11 ? 1000 : 1;
    return least <= greatest && least / unit > 6.3e8 && greatest / unit < 3e9 &&
           (greatest - least) / unit < 3.2e8;
  }
};

double shared_part(const ColumnValues& one, const ColumnValues& other) {
  const auto both = static_cast<double>(
      std::ranges::count_if(one.distinct, [&](auto value) { return other.distinct.contains(value); }));
  return both / std::max(1.0, static_cast<double>(one.distinct.size() + other.distinct.size()) - both);
}

std::string remedy(const Columns& taken, const Columns& other) {
  const auto text = [](const Columns& columns) {
    return fmt::format("{}:{}{}", columns.source + 1, columns.target + 1,
                       columns.weight ? fmt::format(":{}", *columns.weight + 1) : "");
  };
  return fmt::format("give --columns {} if that is right, or others such as --columns {}", text(taken),
                     text(other));
}

// Chooses among the first three of the columns in `places`.
class ColumnGuesser {
 public:
  ColumnGuesser(std::span<const Cells> rows, std::vector<std::size_t> places)
      : rows_(rows), places_(std::move(places)) {
    for (std::size_t column = 0; column < 3; ++column) values_.emplace_back(rows, places_[column]);
  }

  [[nodiscard]] ColumnGuess guess() const {
    const Columns usual{places_[0], places_[1], places_[2]};
    if (are_alike(1, 2)) {
      Columns next = ends(1, 2);
      if (places_.size() == 4 && ColumnValues(rows_, places_[3]).kind != ValueKind::words)
        next.weight = places_[3];
      if (first_is_no_node()) return {next, doubt(0, "a time or a label", next, ends(0, 1))};
      if (next_two_are_more_alike())
        return {std::nullopt, doubt(0, "a node, though it may be a time or an index", usual, next)};
    }
    if (places_.size() == 4 && ColumnValues(rows_, places_[3]).has_unix_times()) return {usual};
    if (places_.size() > 3) return {};
    if (values_[1].kind == ValueKind::words && are_alike(0, 2) && shares_more(0, 2)) {
      if (values_[2].kind == ValueKind::words || shared(0, 2) > 0.5)
        return {ends(0, 2), doubt(1, "the kind of edge", ends(0, 2), ends(0, 1))};
      return {std::nullopt, doubt(1, "a node, though it may be the kind of edge", usual, ends(0, 2))};
    }
    if (values_[2].kind == ValueKind::words) return {ends(0, 1), doubt(2, "a label", ends(0, 1), ends(1, 2))};
    if (!values_[2].has_unix_times()) return {};
    return {std::nullopt, "", doubt(2, "a weight, though it may be a time", usual, ends(0, 1))};
  }

 private:
  [[nodiscard]] Columns ends(std::size_t source, std::size_t target) const {
    return {.source = places_[source], .target = places_[target]};
  }

  [[nodiscard]] std::string doubt(std::size_t column, std::string_view what, const Columns& taken,
                                  const Columns& other) const {
    return fmt::format("column {} is taken to be {}; {}", places_[column] + 1, what, remedy(taken, other));
  }

  [[nodiscard]] bool are_alike(std::size_t one, std::size_t other) const {
    return values_[one].kind == values_[other].kind && values_[one].kind != ValueKind::other_numbers;
  }
  [[nodiscard]] double shared(std::size_t one, std::size_t other) const {
    return shared_part(values_[one], values_[other]);
  }
  [[nodiscard]] bool shares_more(std::size_t one, std::size_t other) const {
    return shared(one, other) > std::max(0.1, 2 * shared(0, 1));
  }

  [[nodiscard]] double loops() const {
    return static_cast<double>(std::ranges::count_if(rows_, [&](const Cells& cells) {
      return cells.size() <= places_[2] || cells[places_[1]] == cells[places_[2]];
    }));
  }
  [[nodiscard]] double loops_by_chance() const {
    return shared(1, 2) * static_cast<double>(rows_.size()) / static_cast<double>(values_[2].distinct.size());
  }

  // Real edges are seldom self-loops, whereas a weight equals a node number as often as chance predicts.
  [[nodiscard]] bool avoids_loops() const {
    return shared(1, 2) > 0.5 && loops_by_chance() > 6 + (6 * loops());
  }

  [[nodiscard]] bool counts_rows() const {
    const ColumnValues& first = values_[0];
    return rows_.size() > 4 && first.never_falls && first.distinct.size() == rows_.size() && first.least <= 1 &&
           first.greatest - first.least + 1 == static_cast<double>(rows_.size());
  }

  [[nodiscard]] bool next_two_are_more_alike() const {
    if (avoids_loops()) return true;
    const bool has_many_loops = loops() > 1 + (static_cast<double>(rows_.size()) / 50);
    return !has_many_loops &&
           (shares_more(1, 2) || (counts_rows() && shared(1, 2) > 0 && shared(1, 2) >= shared(0, 1)));
  }

  // True only if the first column has a property that the sources of weighted edges would not have.
  [[nodiscard]] bool first_is_no_node() const {
    const ColumnValues& first = values_[0];
    if (first.has_unix_times() && first.never_falls && values_[1].greatest < first.least / 10) return true;
    if (values_[2].kind == ValueKind::words && first.kind != ValueKind::words) return shared(1, 2) > 0;
    if (!next_two_are_more_alike() || first.distinct.size() == 1) return false;
    if (first.kind != values_[1].kind || values_[2].kind == ValueKind::words) return true;
    std::set<std::pair<std::string_view, std::string_view>> pairs;
    for (const Cells& cells : rows_) {
      if (cells.size() > places_[1]) pairs.emplace(cells[places_[0]], cells[places_[1]]);
    }
    const bool repeats_edges = first.never_falls && pairs.size() < rows_.size();
    const bool lies_beyond = first.greatest > 2 * std::max(values_[1].greatest, values_[2].greatest);
    const bool has_gaps = first.greatest - first.least > 4 * static_cast<double>(first.distinct.size());
    return (repeats_edges && (loops() == 0 || avoids_loops())) ||
           (lies_beyond && (has_gaps || counts_rows() || avoids_loops()));
  }

  std::span<const Cells> rows_;
  std::vector<std::size_t> places_;
  std::vector<ColumnValues> values_;
};

bool is_arrow(const ColumnValues& values) {
  return values.is_one_word() && values.distinct.begin()->find_first_not_of("-<>=~:") == std::string_view::npos;
}

// All columns except those that have the same word in every row.
std::vector<std::size_t> varying_columns(std::span<const Cells> rows, std::size_t width) {
  std::vector<std::size_t> places(width);
  std::iota(places.begin(), places.end(), 0);
  // If the second column is an arrow, a constant word in another column is a node.
  const bool has_arrow = is_arrow({rows, 1});
  std::erase_if(places, [&](std::size_t column) {
    return has_arrow ? column == 1 : ColumnValues(rows, column).is_one_word();
  });
  return places;
}

}  // namespace

ColumnGuess guess_columns(std::span<const Cells> rows) {
  std::vector<std::size_t> widths;
  for (const Cells& cells : rows) widths.push_back(cells.size());
  std::ranges::sort(widths);
  constexpr std::size_t widest_of_interest = 8;
  const std::size_t width = widths.empty() ? 0 : widths[(widths.size() - 1) / 2];
  if (width < 3 || width > widest_of_interest) return {};

  std::vector<std::size_t> places = varying_columns(rows, width);
  std::string doubt;
  if (places.size() < 2 || (places[1] > 1 && !is_arrow({rows, 1}))) {
    // The hub of a star graph is a constant word too, but the other columns then have few values in common.
    const bool are_alike =
        places.size() >= 2 && ColumnValues(rows, places[0]).kind == ColumnValues(rows, places[1]).kind;
    const bool is_hub = !are_alike || (ColumnValues(rows, places[0]).kind != ValueKind::words &&
                                       overlap(rows, places[0], places[1]) < 0.25);
    if (are_alike) {
      const Columns beside{.source = places[0], .target = places[1]};
      doubt = fmt::format("a column that is the same word in every row is taken to be {}; {}",
                          is_hub ? "a node" : "no node",
                          is_hub ? remedy({.weight = 2}, beside) : remedy(beside, {}));
    }
    if (is_hub) return {std::nullopt, doubt};
  }
  ColumnGuess guess = places.size() >= 3 ? ColumnGuesser(rows, places).guess() : ColumnGuess{};
  if (guess.doubt.empty()) guess.doubt = doubt;
  if (places.size() < width && places.size() <= 3 && !guess.columns)
    guess.columns = {places[0], places[1], places.size() == 3 ? std::optional(places[2]) : std::nullopt};
  return guess;
}

double overlap(std::span<const Cells> rows, std::size_t one, std::size_t other) {
  return shared_part({rows, one}, {rows, other});
}

}  // namespace weft::detail
