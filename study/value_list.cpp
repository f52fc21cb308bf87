#include "value_list.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>

#include <weft/api/errors.hpp>
#include "../formats/text/number.hpp"
#include "plan.hpp"

namespace weft::detail {
namespace {

std::vector<std::string> split_at_commas(std::string_view list) {
  std::vector<std::string> items(1);
  for (const char letter : list) {
    if (letter != ',') {
      items.back() += letter;
    } else if (items.back().ends_with('\\')) {
      items.back().back() = ',';
    } else {
      items.emplace_back();
    }
  }
  return items;
}

bool is_whole_count(double steps) { return std::abs(steps - std::round(steps)) < 1e-9; }

// An arithmetic or a geometric progression.
struct Progression {
  double previous;
  double last;
  bool is_geometric;

  [[nodiscard]] double term(double steps) const {
    return is_geometric ? last * std::pow(last / previous, steps) : last + (steps * (last - previous));
  }
  [[nodiscard]] double steps_to(double number) const {
    return is_geometric ? std::log(number / last) / std::log(last / previous)
                        : (number - last) / (last - previous);
  }
};

// `before` has the numbers that lead up to the dots, nearest first.
std::optional<Progression> find_progression(const std::vector<double>& before, double end) {
  if (before.size() < 2) return std::nullopt;
  std::optional<Progression> passing;
  for (const bool is_geometric : {true, false}) {
    const Progression progression{before[1], before[0], is_geometric};
    const double steps = progression.steps_to(end);
    if (!std::isfinite(steps) || steps <= 0) continue;
    const bool is_confirmed = before.size() > 2 && std::abs(progression.steps_to(before[2]) + 2) < 1e-9;
    if (is_confirmed) return progression;
    if (!passing && is_whole_count(steps)) passing = progression;
  }
  return passing;
}

void continue_numbers(Axis& axis, std::string_view end_text) {
  std::vector<double> before;
  for (auto text = axis.texts.rbegin(); text != axis.texts.rend() && before.size() < 3; ++text) {
    const std::optional<double> number = parse_number<double>(*text);
    if (!number) break;
    before.push_back(*number);
  }
  const std::optional<double> end = parse_number<double>(end_text);
  const std::optional<Progression> progression = end ? find_progression(before, *end) : std::nullopt;
  if (!progression) {
    throw ConfigError(fmt::format(
        "--{}: '...' needs numbers before it that lead to the one after it, as in 2,4,...,256 or 1,2,3,...,8",
        axis.option));
  }
  const double steps = std::ceil(progression->steps_to(*end) - 1e-9);
  if (steps > most_study_runs) {
    throw ConfigError(fmt::format("--{}: '...' stands for {:.0f} values, and a study is limited to {} runs",
                                  axis.option, steps - 1, most_study_runs));
  }
  for (int step = 1; step < steps; ++step)
    axis.texts.push_back(fmt::format("{:.14g}", progression->term(step)));
}

}  // namespace

Axis read_axis(const Option& option, std::string_view list) {
  std::error_code ignored;
  if (list == "," || (names_a_file(option) && std::filesystem::exists(list, ignored)))
    return {option.name, {std::string(list)}};
  Axis axis{option.name, {}};
  const std::vector<std::string> items = split_at_commas(list);
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (items[index] == "...") {
      continue_numbers(axis, index + 1 < items.size() ? items[index + 1] : "");
    } else {
      axis.texts.push_back(items[index]);
    }
  }
  return axis;
}

}  // namespace weft::detail
