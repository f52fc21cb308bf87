#include "near_miss.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <vector>

namespace weft::detail {
namespace {

constexpr std::size_t shortest_abbreviation = 3;

// Case, hyphens and underscores are ignored when names are compared.
std::string letters_of(std::string_view word) {
  std::string letters;
  for (const char letter : word) {
    if (letter != '-' && letter != '_')
      letters += static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return letters;
}

// Levenshtein's distance, a row at a time.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t column = 1; column < row.size(); ++column) {
      const std::size_t replaced = diagonal + (letter == to[column - 1] ? 0 : 1);
      diagonal = row[column];
      row[column] = std::min({replaced, row[column] + 1, row[column - 1] + 1});
    }
  }
  return row.back();
}

// Swapping two neighbouring letters is one slip of the fingers, although it takes two edits.
bool differs_by_a_swap(std::string word, std::string_view other) {
  const auto first = std::ranges::mismatch(word, other).in1;
  if (word.end() - first < 2) return false;
  std::iter_swap(first, first + 1);
  return word == other;
}

}  // namespace

std::string near_miss(std::string_view word, std::span<const std::string> known) {
  const std::string typed = letters_of(word);
  std::size_t least = std::min<std::size_t>(typed.size() / 2, 2) + 1;
  std::string best;
  for (const std::string& name : known) {
    const std::string letters = letters_of(name);
    std::size_t distance = differs_by_a_swap(typed, letters) ? 1 : edit_distance(typed, letters);
    if (distance > 1 && typed.size() >= shortest_abbreviation && letters.starts_with(typed)) distance = 1;
    if (distance < least) {
      least = distance;
      best = name;
    }
  }
  return best;
}

std::string suggestion(std::string_view word, std::span<const std::string> known) {
  const std::string best = near_miss(word, known);
  return best.empty() ? "" : " (did you mean " + best + "?)";
}

}  // namespace weft::detail
