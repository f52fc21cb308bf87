// The kinds of value that an option can take. Each says what it allows, reads a value from text, and prints a
// value so that it reads back the same.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "../../base/enumerators.hpp"
#include "../../formats/json/value.hpp"

namespace weft::detail {

/// How the values of an option are described to people.
struct Wording {
  std::string placeholder;           ///< Stands for the value in help. Empty for a flag, which needs no value.
  std::string allowed;               ///< Completes "expected ...".
  std::vector<std::string> words{};  ///< The values that are words, for suggestions.
};

template <class Type>
struct Syntax {
  Wording wording;
  std::function<std::optional<Type>(std::string_view)> parse;
  std::function<Value(const Type&)> print;
};

Syntax<std::uint64_t> whole_number(std::uint64_t least, std::uint64_t most, std::string placeholder = "N");

Syntax<std::int64_t> signed_number(std::int64_t least, std::int64_t most);

Syntax<double> real_number(std::string placeholder, double least,
                           double most = std::numeric_limits<double>::max());

/// Read and compared as a `float`, since 0.1 as a `double` is below the bound 0.1F.
Syntax<float> float_number(std::string placeholder, float least, float most);

/// Such as "5%", above 0 and below 100, stored as 0.05. It may also be 0 if `allows_zero`.
Syntax<double> percentage(bool allows_zero = false);

/// A number of bytes, with an optional K, M, G or T for a power of 1024.
Syntax<std::uint64_t> byte_size();

/// Also takes `auto`, which is stored as 0.
Syntax<std::uint64_t> or_auto(Syntax<std::uint64_t> number);

/// One of `words`, stored as its index: list them in the order of the enumeration that they stand for.
Syntax<std::size_t> choice(const std::vector<std::string>& words);

/// An enumerator's name with hyphens for underscores, or `auto` for `automatic`.
std::string word_for(std::string_view enumerator);

/// The word for one of the enumerators.
template <class Enum>
Syntax<std::size_t> choice() {
  std::vector<std::string> words;
  words.reserve(enumerator_count<Enum>());
  for (const Enum value : enumerators<Enum>) words.push_back(word_for(enumerator_name(value)));
  return choice(words);
}

Syntax<std::string> file_name();

/// Any text except the empty string, which means "not set".
Syntax<std::string> any_text(Wording wording);

Syntax<bool> flag();

/// "a, b or c"
std::string alternatives(const std::vector<std::string>& words);

}  // namespace weft::detail
