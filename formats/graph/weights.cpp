#include "weights.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "../text/number.hpp"
#include "row.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t group_digits = 3;
constexpr std::string_view decimal_remedy = "give --decimal point or --decimal comma";

std::size_t leading_digits(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::find_if_not(text, is_digit) - text.begin());
}

bool starts_with_leading_group(std::string_view text) {
  const std::size_t digits = leading_digits(text);
  return digits >= 1 && digits <= group_digits && text.front() != '0';
}

// Removes a thousands mark from `rest` if a whole group follows it.
bool take_group_mark(std::string_view& rest, char decimal) {
  const std::array<std::string_view, 5> marks{decimal == '.' ? "," : ".", " ", "'", "\xC2\xA0", "\xE2\x80\xAF"};
  for (const std::string_view mark : marks) {
    if (!rest.starts_with(mark) || leading_digits(rest.substr(mark.size())) != group_digits) continue;
    rest.remove_prefix(mark.size());
    return true;
  }
  return false;
}

// Rewrites `field` in `plain` with a decimal point and no thousands marks, and parses that.
std::optional<double> parse_with_mark(std::string_view field, char decimal, std::string& plain) {
  plain.clear();
  const bool may_be_grouped = starts_with_leading_group(field);
  do {
    const std::size_t digits = leading_digits(field);
    plain += field.substr(0, digits);
    field.remove_prefix(digits);
  } while (may_be_grouped && take_group_mark(field, decimal));
  if (decimal == ',' && field.find('.') != std::string_view::npos) return std::nullopt;
  for (const char letter : field) plain += letter == decimal ? '.' : letter;
  return parse_number<double>(plain);
}

}  // namespace

std::vector<Attribute> python_attributes(std::string_view text) {
  std::vector<Attribute> attributes;
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '{' || letter == '}') depth += letter == '{' ? 1 : -1;
    if (letter != '\'' && letter != '"') continue;
    const std::size_t begin = ++at;
    while (at < text.size() && text[at] != letter) at += text[at] == '\\' ? 2 : 1;
    if (at >= text.size()) return {{"weight", std::string(text)}};  // This will be rejected as a weight.
    const std::string_view rest = trimmed(text.substr(at + 1));
    if (depth != 1 || !rest.starts_with(':')) continue;
    std::string_view value = trimmed(rest.substr(1, rest.find_first_of(",}") - 1));
    if (value.starts_with("np.") && value.ends_with(')')) {
      value.remove_suffix(1);
      value.remove_prefix(value.find('(') + 1);
    }
    attributes.push_back({std::string(text.substr(begin, at - begin)), std::string(value)});
  }
  return attributes;
}

std::optional<double> WeightReader::read(std::string_view field, LineNumber line) {
  if (field.empty()) return std::nullopt;
  const std::string_view number = trimmed(field.substr(field.starts_with('+') ? 1 : 0));
  const char mark = decimal_mark(number, line);
  std::optional<double> weight = mark == '.' ? parse_number<double>(number) : std::nullopt;
  if (!weight) weight = parse_with_mark(number, mark, respelled_);
  if (!weight || *weight < 0) {
    throw InputError(line,
                     fmt::format("expected a finite weight of 0 or more, not {}; correct it, or if this column "
                                 "holds no weights, choose with --columns, as in --columns 1:2",
                                 excerpt(field)));
  }
  if (point_.proof.line != no_line && comma_.proof.line != no_line) {
    throw InputError(
        line, fmt::format("the weights mix decimal marks, with {} on line {} and {} on line {}; use one mark",
                          point_.proof.text, point_.proof.line, comma_.proof.text, comma_.proof.line));
  }
  return *weight == 0 ? 0.0 : *weight;  // Never -0.
}

char WeightReader::decimal_mark(std::string_view field, LineNumber line) {
  if (decimal_ != Decimal::automatic) return decimal_ == Decimal::comma ? ',' : '.';
  const auto last =
      std::find_if(field.rbegin(), field.rend(), [](char letter) { return letter == '.' || letter == ','; });
  if (last == field.rend()) return '.';
  const auto at = static_cast<std::size_t>(field.rend() - last) - 1;
  char mark = *last;
  // A mark that occurs twice groups thousands, which leaves the other one for decimals.
  if (field.substr(0, at).find(mark) != std::string_view::npos) mark = mark == '.' ? ',' : '.';
  Evidence& evidence = mark == '.' ? point_ : comma_;
  if (evidence.proof.line != no_line) return mark;
  const bool doubtful = starts_with_leading_group(field) && leading_digits(field) == at &&
                        field.size() == at + 1 + group_digits &&
                        leading_digits(field.substr(at + 1)) == group_digits;
  Occurrence& occurrence = doubtful ? evidence.doubt : evidence.proof;
  if (occurrence.line == no_line) occurrence = {line, excerpt(field)};
  return mark;
}

void WeightReader::finish() const {
  const auto check = [](const Evidence& evidence) {
    if (evidence.doubt.line == no_line || evidence.proof.line != no_line) return;
    throw InputError(evidence.doubt.line,
                     fmt::format("the weight {} is ambiguous, as its mark may be for decimals or "
                                 "for thousands; {}",
                                 evidence.doubt.text, decimal_remedy));
  };
  check(comma_);
  if (commas_likely_ || comma_.proof.line != no_line) check(point_);
}

}  // namespace weft::detail
