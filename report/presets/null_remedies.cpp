#include "null_remedies.hpp"

#include <fmt/format.h>

#include <weft/api/null_estimates.hpp>
#include "../../study/costs.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

constexpr unsigned busy_workers = 4;
constexpr double quick_latency = 1000;
constexpr double slow_latency = 100'000;

Time busy_length(const PresetRunner& runner) { return runner.scaled(50, 2); }

// Events are so slow that each batch has only one. Null messages follow every event, unless a remedy is on.
Sample count_busy_nulls(PresetRunner& runner, const std::string& remedy, double latency) {
  const std::vector<Result> runs = runner.run_seeds(
      fmt::format("--lps 400 --events-per-lp 4 --remote 1 --lookahead 0.9 --mean 1.9 --sync null-message "
                  "--threads {} --end {} {}",
                  busy_workers, busy_length(runner), remedy),
      {},
      [&](Config& config) { config.virtual_machine = VirtualMachine{{.event = 50'000, .latency = latency}}; });
  return sample_of(runs, [](const Result& run) { return static_cast<double>(run.null_messages); });
}

}  // namespace

Evidence send_at_intervals(PresetRunner& runner) {
  const Sample plain = count_busy_nulls(runner, "--null-cancellation off", slow_latency);
  LineChart chart{"Null messages (predicted)",
                  "Interval (simulated time)",
                  "Null messages of all workers",
                  {{"counted"}, {.name = "one per interval", .is_reference = true}}};
  std::vector<TableRow> rows{{"Interval", "Counted", "Ratio to one per interval"},
                             {"None", spread_text(plain), ""}};
  std::vector<Sample> counts;
  std::vector<Sample> ratios;
  for (const Time interval : {0.025, 0.1, 0.4, 0.9, 3.6}) {
    const Sample& counted = counts.emplace_back(count_busy_nulls(
        runner, fmt::format("--null-cancellation off --null-interval {}", interval), slow_latency));
    const double formula =
        estimate_null_messages(busy_length(runner), busy_workers * (busy_workers - 1), interval);
    chart.series[0].points.push_back(chart_point(interval, counted));
    chart.series[1].points.push_back({interval, formula});
    rows.push_back({fmt::format("{}", interval), spread_text(counted),
                    spread_text(ratios.emplace_back(1 / formula * counted))});
  }
  const Sample& at_lookahead = counts[3];
  return {
      .claims = {{"section 3.1",
                  "If null messages are sent at a frequency F, their number is Ts · m · O / √(2F).",
                  fmt::format("At an interval of √(2F) = 0.1 the count is {} times that, and at 3.6 it is {} "
                              "times.",
                              spread_text(ratios[1]), spread_text(ratios.back())),
                  "the count matches for an F that is chosen independently of the formula",
                  cannot_tell("F is defined only by the formula, so the formula also determines the interval")},
                 {"section 3.1",
                  "Sending at a frequency that matches the lookahead, instead of after every event, reduces "
                  "the number of null messages.",
                  fmt::format("With an interval of one lookahead, their number is {}.",
                              contrast_text(at_lookahead, plain)),
                  "their number is at least halved, although a worker that is blocked must still send",
                  is_below(at_lookahead / plain, 0.5)}},
      .notes =
          {"PHOLD on four fully connected workers with a lookahead of 0.9. An event takes 50 µs and a "
           "message 100 µs. A blocked worker sends regardless of the interval, which the formula leaves out."},
      .charts = {chart},
      .tables = {rows}};
}

Evidence cancel_unread(PresetRunner& runner) {
  std::vector<TableRow> rows{{"A message takes", "Without cancellation", "With it", "Share removed (%)"}};
  std::vector<std::string> shares;
  std::vector<Verdict> verdicts;
  for (const double latency : {quick_latency, slow_latency}) {
    const Sample plain = count_busy_nulls(runner, "--null-cancellation off", latency);
    const Sample left = count_busy_nulls(runner, "--null-cancellation on", latency);
    const Sample removed = 100 * ((plain - left) / plain);
    rows.push_back({cost_text(latency), spread_text(plain), spread_text(left), spread_text(removed)});
    shares.push_back(spread_text(removed, "%"));
    verdicts.push_back(is_above(removed, 10));
  }
  return {
      .claims = {{"section 3.2", "Cancelling unnecessary null messages removes a share σ of all null messages.",
                  fmt::format("It removes {} if a message takes 1 µs, and {} if 100 µs.", shares[0], shares[1]),
                  "over a tenth are removed, at both latencies", whatever_the("latency", verdicts)}},
      .notes =
          {"The same model, with null messages after every event. A new null message replaces any that has not "
           "been read. The paper's factor of 1 − σ cannot be tested, since the paper takes σ as given."},
      .tables = {rows}};
}

}  // namespace weft::detail
