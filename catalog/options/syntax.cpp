#include "syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <utility>

#include "../../formats/text/number.hpp"

namespace weft::detail {
namespace {

// Removes a unit such as "M", "MB" or "MiB" from the end of `text`, and returns its power of two.
int take_unit(std::string_view& text) {
  const auto take = [&](char letter) {
    const bool found = !text.empty() && std::toupper(static_cast<unsigned char>(text.back())) == letter;
    if (found) text.remove_suffix(1);
    return found;
  };
  const std::string_view whole = text;
  const bool needs_prefix = take('B') && take('I');
  int power = 0;
  for (const char prefix : {'K', 'M', 'G', 'T'}) {
    power += 10;
    if (take(prefix)) return power;
  }
  if (needs_prefix) text = whole;
  return 0;
}

std::optional<std::uint64_t> parse_size(std::string_view text) {
  const int power = take_unit(text);
  if (power == 0) return parse_number<std::uint64_t>(text);
  const double bytes = std::ldexp(parse_number<double>(text).value_or(0), power);
  if (bytes < 1 || bytes >= 0x1p64) return std::nullopt;
  return static_cast<std::uint64_t>(bytes);
}

template <class Whole>
std::string whole_range_text(Whole least, Whole most) {
  return fmt::format("a whole number from {} to {}", least, most);
}

template <class Real>
std::string real_range_text(Real least, Real most) {
  if (most != std::numeric_limits<Real>::max()) return fmt::format("a number from {:g} to {:g}", least, most);
  if (least == std::numeric_limits<Real>::lowest()) return "a finite number";
  return fmt::format("a finite number of {:g} or more", least);
}

template <class Number>
Syntax<Number> number_between(Wording wording, Number least, Number most) {
  const auto parse = [=](std::string_view text) {
    const std::optional<Number> number = parse_number<Number>(text);
    return number && *number >= least && *number <= most ? number : std::nullopt;
  };
  return {std::move(wording), parse, plain_value<Number>};
}

}  // namespace

Syntax<std::uint64_t> whole_number(std::uint64_t least, std::uint64_t most, std::string placeholder) {
  return number_between({std::move(placeholder), whole_range_text(least, most)}, least, most);
}

Syntax<std::int64_t> signed_number(std::int64_t least, std::int64_t most) {
  return number_between({"N", whole_range_text(least, most)}, least, most);
}

Syntax<double> real_number(std::string placeholder, double least, double most) {
  return number_between({std::move(placeholder), real_range_text(least, most)}, least, most);
}

Syntax<float> float_number(std::string placeholder, float least, float most) {
  Syntax<float> syntax = number_between({std::move(placeholder), real_range_text(least, most)}, least, most);
  // Converted through its shortest decimal form, so that 0.1 is not shown as 0.10000000149011612.
  syntax.print = [](float number) {
    return Value(parse_number<double>(fmt::format("{}", number)).value_or(number));
  };
  return syntax;
}

// The sign is required, since 0.05 could mean either 5% or 0.05%.
Syntax<double> percentage(bool allows_zero) {
  const auto parse = [=](std::string_view text) -> std::optional<double> {
    if (!text.ends_with('%')) return std::nullopt;
    const double percent = parse_number<double>(text.substr(0, text.size() - 1)).value_or(-1);
    return (percent > 0 || (allows_zero && percent == 0)) && percent < 100 ? std::optional(percent / 100)
                                                                           : std::nullopt;
  };
  return {{"P%", allows_zero ? "a percentage below 100, such as 5%"
                             : "a percentage above 0 and below 100, such as 2%"},
          parse,
          [](double share) { return Value(fmt::format("{:g}%", 100 * share)); }};
}

Syntax<std::uint64_t> byte_size() {
  return {{"SIZE", "a size such as 65536, 512M or 1.5G"}, parse_size, [](std::uint64_t bytes) {
            return Value(bytes);
          }};
}

Syntax<std::uint64_t> or_auto(Syntax<std::uint64_t> number) {
  number.wording.allowed += ", or auto";
  number.wording.words.emplace_back("auto");
  return {std::move(number.wording),
          [parse = std::move(number.parse)](std::string_view text) {
            return text == "auto" ? std::optional<std::uint64_t>(0) : parse(text);
          },
          [](std::uint64_t value) { return value == 0 ? Value("auto") : Value(value); }};
}

Syntax<std::size_t> choice(const std::vector<std::string>& words) {
  const auto parse = [words](std::string_view text) -> std::optional<std::size_t> {
    const auto found = std::ranges::find(words, text);
    if (found == words.end()) return std::nullopt;
    return static_cast<std::size_t>(found - words.begin());
  };
  return {{"NAME", alternatives(words), words}, parse, [words](std::size_t index) {
            return Value(words.at(index));
          }};
}

std::string word_for(std::string_view enumerator) {
  std::string word(enumerator == "automatic" ? "auto" : enumerator);
  std::ranges::replace(word, '_', '-');
  return word;
}

Syntax<std::string> file_name() { return any_text({"FILE", "the name of a file"}); }

Syntax<std::string> any_text(Wording wording) {
  return {std::move(wording),
          [](std::string_view text) { return text.empty() ? std::nullopt : std::optional<std::string>(text); },
          [](const std::string& text) { return text.empty() ? Value() : Value(text); }};
}

Syntax<bool> flag() {
  const auto parse = [](std::string_view text) -> std::optional<bool> {
    if (text != "true" && text != "false") return std::nullopt;
    return text == "true";
  };
  return {{"", "true or false"}, parse, [](bool set) { return Value(set); }};
}

std::string alternatives(const std::vector<std::string>& words) {
  std::string text;
  for (const std::string& word : words) {
    if (!text.empty()) text += &word == &words.back() ? " or " : ", ";
    text += word;
  }
  return text;
}

}  // namespace weft::detail
