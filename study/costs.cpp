#include "costs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "../formats/text/number.hpp"

namespace weft::detail {
namespace {

struct TimeUnit {
  std::string_view name;
  double nanoseconds;
};

constexpr std::array<TimeUnit, 5> time_units{{{"ns", 1}, {"µs", 1e3}, {"us", 1e3}, {"ms", 1e6}, {"s", 1e9}}};
constexpr double greatest_cost = 1e12;

// A number without a unit is in nanoseconds, as for PHOLD's --work.
std::optional<double> parse_cost(std::string_view text) {
  double scale = 1;
  for (const TimeUnit& unit : time_units) {
    if (!text.ends_with(unit.name)) continue;
    text.remove_suffix(unit.name.size());
    scale = unit.nanoseconds;
    break;
  }
  const double cost = parse_number<double>(text).value_or(-1) * scale;
  return cost >= 0 && cost <= greatest_cost ? std::optional(cost) : std::nullopt;
}

Costs equal_costs(double each) {
  Costs costs;
  for (const CostRow& row : cost_rows) costs.*row.member = each;
  return costs;
}

}  // namespace

VirtualMachine blank_machine() { return {.costs = equal_costs(std::numeric_limits<double>::quiet_NaN())}; }

std::vector<Option> cost_options() {
  std::vector<Option> options;
  for (const CostRow& row : cost_rows) {
    const auto parse = [member = row.member](std::string_view text, Settings& settings) {
      const std::optional<double> cost = parse_cost(text);
      if (cost) settings.config.virtual_machine.value().costs.*member = *cost;
      return cost.has_value();
    };
    const auto print = [member = row.member](const Settings& settings) {
      const double cost = settings.config.virtual_machine.value_or(blank_machine()).costs.*member;
      return std::isnan(cost) ? Value() : Value(cost);
    };
    options.push_back({row.option,
                       row.help,
                       {"TIME", "a time up to 1000s, such as 300ns, 2us or 1.208ms"},
                       parse,
                       print,
                       row.member == &Costs::line});
  }
  return options;
}

bool needs_calibration(const Costs& given) { return std::isnan(given.event) || std::isnan(given.latency); }

bool has_machine_costs(const Costs& given) {
  return std::ranges::all_of(
      cost_rows, [&](const CostRow& row) { return row.belongs_to_model() || !std::isnan(given.*row.member); });
}

Costs fill_costs(Costs given, const Costs& others) {
  for (const CostRow& row : cost_rows) {
    if (std::isnan(given.*row.member)) given.*row.member = others.*row.member;
  }
  return given;
}

Costs negligible_costs(const Costs& given) {
  Costs costs = equal_costs(std::min(given.event, given.latency) / 100);
  costs.line = std::min(fill_costs(given, costs).parcel, given.latency);
  return costs;
}

std::string costs_origin(const Costs& given) {
  std::string names;
  std::size_t count = 0;
  for (const CostRow& row : cost_rows) {
    if (!std::isnan(given.*row.member)) names += fmt::format("{}--{}", count++ == 0 ? "" : ", ", row.option);
  }
  if (count == 0) return "All costs were calibrated on this machine.";
  if (count == cost_rows.size()) return "All costs were given.";
  return fmt::format("Given: {}. {}", names,
                     needs_calibration(given)
                         ? "The other costs were calibrated on this machine."
                         : "The line cost defaults to the lesser of the parcel cost and the latency, and each "
                           "other cost is 1% of the lesser of the event cost and the latency.");
}

std::string cost_text(double nanoseconds) {
  TimeUnit chosen = time_units.front();
  for (const TimeUnit& unit : time_units) {
    if (nanoseconds >= unit.nanoseconds) chosen = unit;
  }
  return fmt::format("{:.4g}{}", nanoseconds / chosen.nanoseconds, chosen.name);
}

Fields cost_fields(const Costs& costs) {
  Fields fields;
  for (const CostRow& row : cost_rows) fields.push_back({row.key, costs.*row.member});
  return fields;
}

Costs read_costs(const JsonPlace& stored) {
  Costs costs{.line = 0};  // Predictions of the first release did not charge for cache lines.
  for (const CostRow& row : cost_rows) {
    if (row.member != &Costs::line || stored.has(row.key)) costs.*row.member = stored[row.key].number();
  }
  return costs;
}

}  // namespace weft::detail
