// `weft nulls`: the estimates of null-message traffic of Rizvi, Elleithy and Riasat (2008).
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <weft/api/errors.hpp>
#include <weft/api/null_estimates.hpp>
#include "../terminal/console.hpp"
#include "commands.hpp"

namespace weft::detail {
namespace {

struct NullsQuestion {
  double end = 500;
  std::uint64_t processes = 2;
  std::optional<std::uint64_t> lines{};
  std::vector<double> lookaheads{};
  std::vector<double> frequencies{};
  double cancelled = 0;
  std::optional<double> budget{};
};

Syntax<std::vector<double>> positive_numbers(std::string placeholder) {
  const auto parse = [](std::string_view text) -> std::optional<std::vector<double>> {
    std::vector<double> values;
    for (std::size_t begin = 0, end = 0; end != std::string_view::npos; begin = end + 1) {
      end = text.find(',', begin);
      const std::optional<double> value = real_number("", 0).parse(text.substr(begin, end - begin));
      if (!value || *value == 0) return std::nullopt;
      values.push_back(*value);
    }
    return values;
  };
  const auto print = [](const std::vector<double>& values) {
    return values.empty() ? Value() : Value(List(values.begin(), values.end()));
  };
  return {{std::move(placeholder), "a number above 0, or a comma list with one for each output line"},
          parse,
          print};
}

std::uint64_t lines_per_process(const NullsQuestion& question) {
  const std::uint64_t listed = std::max(question.lookaheads.size(), question.frequencies.size());
  const std::uint64_t lines =
      question.lines.value_or(listed > 1 ? listed : std::max<std::uint64_t>(1, question.processes - 1));
  for (const auto& [name, count] :
       {std::pair{"lookahead", question.lookaheads.size()}, {"frequency", question.frequencies.size()}}) {
    if (count > 1 && count != lines) {
      throw ConfigError(fmt::format("--{} lists {} values for {} output lines: give one, or one for each", name,
                                    count, lines));
    }
  }
  return lines;
}

// `spacings` has the time between two null messages: for all lines, or for each line of a process.
double estimate(const NullsQuestion& question, std::uint64_t lines, const std::vector<double>& spacings) {
  if (spacings.size() == 1)
    return estimate_null_messages(question.end, question.processes * lines, spacings[0], question.cancelled);
  return static_cast<double>(question.processes) *
         estimate_null_messages(question.end, spacings, question.cancelled);
}

std::vector<Option> nulls_options() {
  constexpr std::uint64_t most = 1'000'000'000;
  return {
      option("end", &NullsQuestion::end, real_number("T", 0), "Length of the run, in simulated time"),
      option("processes", &NullsQuestion::processes, whole_number(1, most, "M"), "Processes; in Weft, workers"),
      option("lines", &NullsQuestion::lines, whole_number(0, most, "O"),
             "Output lines of each process; by default, one to every other process"),
      option("lookahead", &NullsQuestion::lookaheads, positive_numbers("L"),
             "Estimate from the lines' lookahead"),
      option("frequency", &NullsQuestion::frequencies, positive_numbers("F"),
             "Estimate from their transmission frequency"),
      option("cancelled", &NullsQuestion::cancelled, real_number("P", 0, 1),
             "Share of null messages cancelled, below 1"),
      option("budget", &NullsQuestion::budget, real_number("N", 0),
             "Suggest a --null-interval that gives this many null messages")};
}

std::string nulls_text(const Settings& settings, bool json) {
  const auto& question = part_of<NullsQuestion>(settings);
  if (question.lookaheads.empty() && question.frequencies.empty() && !question.budget) {
    throw ConfigError("nulls needs --lookahead, --frequency or --budget; see --help");
  }
  const std::uint64_t lines = lines_per_process(question);
  Fields fields{{"format_version", std::uint64_t{1}},
                {"end", question.end},
                {"processes", question.processes},
                {"lines", lines},
                {"cancelled", question.cancelled}};
  std::string text =
      fmt::format("{} processes with {} output lines each, for {:g} time units, {:g}% cancelled\n",
                  question.processes, lines, question.end, 100 * question.cancelled);
  const auto add_estimate = [&](const std::string& basis, const std::vector<double>& spacings) {
    if (spacings.empty()) return;
    const double count = estimate(question, lines, spacings);
    fields.push_back({"null_messages_by_" + basis, count});
    text += fmt::format("  by {:<19}{:.0f} null messages\n", basis, count);
  };
  add_estimate("lookahead", question.lookaheads);
  std::vector<double> intervals(question.frequencies.size());
  std::ranges::transform(question.frequencies, intervals.begin(), null_interval_for_frequency);
  add_estimate("frequency", intervals);
  if (question.budget) {
    const Time interval = null_interval_for_budget(question.end, question.processes * lines, *question.budget,
                                                   question.cancelled);
    const bool is_reachable = question.lookaheads.empty() || interval <= std::ranges::min(question.lookaheads);
    fields.insert(fields.end(),
                  {{"suggested_interval", interval}, {"interval_within_lookahead", is_reachable}});
    text += fmt::format("  for a budget of {:g}: --null-interval {:g}\n", *question.budget, interval);
    if (!is_reachable)
      text +=
          "  That is above the lookahead, and a blocked worker sends anyway: raise the lookahead or the "
          "budget.\n";
  }
  return json ? to_json(fields) + "\n" : text;
}

}  // namespace

Command nulls_command(const Program& program) {
  const Settings defaults{.model = NullsQuestion{}};
  return {.name = "nulls",
          .help = "Estimate how many null messages a run takes",
          .footer = fmt::format("Examples:\n  {0} nulls --processes 10 --lines 4 --lookahead 0.5\n"
                                "  {0} nulls --processes 8 --lookahead 0.1,0.5,0.9 --budget 100000",
                                program.name),
          .json_help = "Print one JSON object",
          .groups = {{"Options", nulls_options(), defaults}},
          .carry_out = [defaults](const Arguments& arguments) {
            print(nulls_text(arguments.read(nulls_options(), defaults), arguments.json));
            return Ending{};
          }};
}

}  // namespace weft::detail
