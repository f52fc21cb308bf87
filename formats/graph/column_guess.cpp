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

  // Seconds or milliseconds since 1970, from 1990 to 2065, and within a decade.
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

// Of the first three of the columns in `places`.
class ColumnGuesser {
 public:
  ColumnGuesser(std::span<const Cells> rows, std::vector<std::size_t> places)
      : rows_(rows), places_(std::move(places)) {
    for (std::size_t column = 0; column < 3; ++column) values_.emplace_back(rows, places_[column]);
  }

  [[nodiscard]] ColumnGuess guess() const {
    const ColumnValues& first = values_[0];
    const ColumnValues& third = values_[2];
    if (could_be_ends(1, 2)) {
      const bool is_alike_only_so = third.kind == ValueKind::words && first.kind != ValueKind::words;
      const bool are_times =
          first.has_unix_times() && values_[1].greatest < first.least / 10 && first.never_falls;
      if (is_alike_only_so || are_times ||
          (shares_more(1, 2) && first.distinct.size() > 1 && fits_a_time_first()))
        return {ends(1, 2), doubt(0, "a time or a label", ends(1, 2), ends(0, 1))};
      if (shares_more(1, 2))
        return {std::nullopt,
                doubt(0, "a node, though it may be a time", {places_[0], places_[1], places_[2]}, ends(1, 2))};
    }
    if (third.kind == ValueKind::words && places_.size() == 3) {
      if (could_be_ends(0, 2) && shares_more(0, 2))
        return {ends(0, 2), doubt(1, "the kind of edge", ends(0, 2), ends(0, 1))};
      return {ends(0, 1), doubt(2, "a label", ends(0, 1), ends(1, 2))};
    }
    if (!third.has_unix_times()) return {};
    return {std::nullopt, "",
            doubt(2, "a weight, though it may be a time", {places_[0], places_[1], places_[2]}, ends(0, 1))};
  }

 private:
  [[nodiscard]] Columns ends(std::size_t source, std::size_t target) const {
    return {.source = places_[source], .target = places_[target]};
  }

  [[nodiscard]] std::string doubt(std::size_t column, std::string_view what, const Columns& taken,
                                  const Columns& other) const {
    return fmt::format("column {} is taken to be {}; {}", places_[column] + 1, what, remedy(taken, other));
  }

  // Nobody meets themselves, while a weight equals a node's number now and then.
  [[nodiscard]] bool could_be_ends(std::size_t one, std::size_t other) const {
    const auto loops = std::ranges::count_if(rows_, [&](const Cells& cells) {
      return cells.size() <= places_[other] || cells[places_[one]] == cells[places_[other]];
    });
    return values_[one].kind == values_[other].kind && values_[one].kind != ValueKind::other_numbers &&
           static_cast<std::size_t>(loops) * 200 < rows_.size();
  }

  // For two that could be ends. If chance would often have made them equal, that they never are tells too.
  [[nodiscard]] bool shares_more(std::size_t one, std::size_t other) const {
    constexpr double telling_share = 0.1;
    constexpr double telling_loops = 12;
    const double shared = shared_part(values_[one], values_[other]);
    const double loops_by_chance =
        shared * static_cast<double>(rows_.size()) / static_cast<double>(values_[other].distinct.size());
    return shared > std::max(telling_share, 2 * shared_part(values_[0], values_[1])) ||
           (shared > 0.5 && loops_by_chance > telling_loops);
  }

  // What a source and a weight would not do: lie beyond all other nodes, or list an edge several times.
  [[nodiscard]] bool fits_a_time_first() const {
    std::set<std::pair<std::string_view, std::string_view>> pairs;
    for (const Cells& cells : rows_) {
      if (cells.size() > places_[1]) pairs.emplace(cells[places_[0]], cells[places_[1]]);
    }
    return values_[0].kind != values_[1].kind || values_[2].kind == ValueKind::words ||
           values_[0].greatest > 2 * std::max(values_[1].greatest, values_[2].greatest) ||
           (values_[0].never_falls && pairs.size() < rows_.size());
  }

  std::span<const Cells> rows_;
  std::vector<std::size_t> places_;
  std::vector<ColumnValues> values_;
};

bool is_arrow(const ColumnValues& values) {
  return values.is_one_word() && values.distinct.begin()->find_first_not_of("-<>=~:") == std::string_view::npos;
}

// The columns but for those with one word in every row. The hub of a star is such a word too, but then the
// columns beside it are not alike.
std::vector<std::size_t> varying_columns(std::span<const Cells> rows, std::size_t width) {
  std::vector<std::size_t> all(width);
  std::iota(all.begin(), all.end(), 0);
  std::vector<std::size_t> left = all;
  // Beside an arrow, the same word in every row is a node.
  const bool has_arrow = is_arrow({rows, 1});
  std::erase_if(left, [&](std::size_t column) {
    return has_arrow ? column == 1 : ColumnValues(rows, column).is_one_word();
  });
  return has_arrow || (left.size() >= 2 && ColumnValues(rows, left[0]).kind == ColumnValues(rows, left[1]).kind)
             ? left
             : all;
}

}  // namespace

ColumnGuess guess_columns(std::span<const Cells> rows) {
  std::vector<std::size_t> widths;
  for (const Cells& cells : rows) widths.push_back(cells.size());
  std::ranges::sort(widths);
  constexpr std::size_t widest_of_interest = 8;
  const std::size_t width = widths.empty() ? 0 : widths[(widths.size() - 1) / 2];
  if (width < 3 || width > widest_of_interest) return {};

  const std::vector<std::size_t> places = varying_columns(rows, width);
  ColumnGuess guess = places.size() >= 3 ? ColumnGuesser(rows, places).guess() : ColumnGuess{};
  if (places.size() == width || places.size() > 3 || guess.columns) return guess;
  guess.columns = {.source = places[0],
                   .target = places[1],
                   .weight = places.size() == 3 ? std::optional(places[2]) : std::nullopt};
  if (guess.doubt.empty() && places[1] > 1 && !is_arrow({rows, 1}))
    guess.doubt =
        "a column that is the same word in every row is taken to be no node; " + remedy(*guess.columns, {});
  return guess;
}

double overlap(std::span<const Cells> rows, std::size_t one, std::size_t other) {
  return shared_part({rows, one}, {rows, other});
}

}  // namespace weft::detail
