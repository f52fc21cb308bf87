// The four cases and the two remedies of Rizvi, Elleithy and Riasat (2008), counted beside their formulas.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include <weft/api/null_estimates.hpp>
#include <weft/api/random.hpp>
#include "../../catalog/built_in/models.hpp"
#include "../html/text.hpp"
#include "laboratory.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

constexpr Time uniform_lookahead = 0.5;

struct NullCount {
  double x = 0;
  double counted = 0;
  double formula = 0;
};

// Each of `processes` has a line to the next `lines`.
struct LineRing {
  LpId processes = 0;
  LpId lines = 0;
  bool has_random_lookaheads = false;
};

// A process for each worker, and messages that take much longer than steps. Weft's own savings are off. Clocks
// start at the first events, which come at `length`, and the run ends just after the next.
NullCount count_nulls(Laboratory& laboratory, const LineRing& ring, double x) {
  const Time length = laboratory.scaled(500, 25);
  const ModelDescription model = describe_phold();
  Settings settings = settings_from(
      model,
      fmt::format("--lps {0} --threads {0} --end {2} --mean {1} --delay fixed --events-per-lp 1 --remote 0 "
                  "--sync null-message --null-cancellation off --null-skip off",
                  ring.processes, length, std::nextafter(2 * length, 3 * length)));
  settings.config.virtual_machine = {.costs = {.parcel = 0, .latency = 2000, .line = 0}};
  Random random(settings.config.seed);
  std::vector<Time> lookaheads;
  for (LpId from = 0; from < ring.processes; ++from) {
    for (LpId line = 1; line <= ring.lines; ++line) {
      lookaheads.push_back(ring.has_random_lookaheads ? 1 - random.uniform() : uniform_lookahead);
      settings.config.links.push_back({from, (from + line) % ring.processes, lookaheads.back()});
    }
  }
  const Result result =
      laboratory.run(model, settings, fmt::format("m = {}, O = {}", ring.processes, ring.lines));
  return {x, static_cast<double>(result.null_messages), estimate_null_messages(length, lookaheads)};
}

Evidence beside_formula(const std::vector<NullCount>& counts, const std::string& x_label, std::string statement,
                        std::string note) {
  LineChart chart{"Null messages (predicted)",
                  x_label,
                  "Null messages of all processes",
                  {{"counted"}, {.name = "formula", .is_reference = true}}};
  std::vector<TableRow> rows{{x_label, "Counted", "Formula", "Ratio"}};
  std::vector<double> ratios;
  for (const auto& [x, counted, formula] : counts) {
    chart.series[0].points.push_back({x, counted});
    chart.series[1].points.push_back({x, formula});
    ratios.push_back(counted / formula);
    rows.push_back({figure_text(x), fmt::format("{:.0f}", counted), fmt::format("{:.0f}", formula),
                    fmt::format("{:.2f}", ratios.back())});
  }
  const auto [least, greatest] = std::ranges::minmax(ratios);
  return {.claims = {{std::move(statement),
                      fmt::format("The counts are {:.2f} to {:.2f} times the formula.", least, greatest),
                      "every count is within 15% of it", least >= 0.85 && greatest <= 1.15}},
          .notes = {std::move(note)},
          .drawings = {draw(chart)},
          .tables = {rows}};
}

Evidence vary_lines(Laboratory& laboratory) {
  std::vector<NullCount> counts;
  for (const LpId lines : {1, 2, 4, 6, 8}) counts.push_back(count_nulls(laboratory, {9, lines}, lines));
  return beside_formula(
      counts, "Output lines of a process",
      "With O lines of lookahead L, a process sends Ts · O / L null messages in a run of length Ts.",
      "Nine processes in a ring, each with a line to the next O, and L = 0.5. Events come only at both ends of "
      "the run, a message takes 2 µs, and Weft neither cancels null messages nor skips idle time.");
}

Evidence vary_processes(Laboratory& laboratory) {
  std::vector<NullCount> counts;
  for (const LpId processes : {5, 6, 8, 10})
    counts.push_back(count_nulls(laboratory, {processes, 4}, processes));
  return beside_formula(counts, "Processes", "m such processes send Ts · m · O / L.",
                        "Four lines each, which takes at least five processes.");
}

Evidence vary_random_lines(Laboratory& laboratory) {
  std::vector<NullCount> counts;
  for (const LpId lines : {1, 2, 4, 7, 10}) counts.push_back(count_nulls(laboratory, {11, lines, true}, lines));
  return beside_formula(
      counts, "Output lines of a process",
      "If each line has its own lookahead L, a process sends the sum of Ts / L over its lines.",
      "Eleven processes, with lookaheads drawn from 0 to 1. The formula has each line send once in "
      "each of its own lookaheads. In the protocol a process's clock advances at the pace of the "
      "cycles of lines that lead to it, and each advance is sent on all its lines.");
}

Evidence vary_random_processes(Laboratory& laboratory) {
  std::vector<NullCount> counts;
  for (const LpId processes : {5, 10, 15, 20})
    counts.push_back(count_nulls(laboratory, {processes, 4, true}, processes));
  return beside_formula(
      counts, "Processes", "m such processes send the sum of Ts / L over all their lines.",
      "Four lines each, with lookaheads drawn from 0 to 1. One very short lookahead dominates the "
      "formula, but sets the pace only if a whole cycle is short.");
}

constexpr unsigned busy_workers = 4;

Time busy_length(const Laboratory& laboratory) { return laboratory.scaled(50, 10); }

// Events are so slow that each is a batch, and is followed by null messages unless a remedy is on.
double count_busy_nulls(Laboratory& laboratory, const std::string& remedy) {
  const ModelDescription model = describe_phold();
  Settings settings = settings_from(
      model,
      fmt::format("--lps 400 --events-per-lp 4 --remote 1 --lookahead 0.9 --mean 1.9 --sync null-message "
                  "--threads {} --end {} {}",
                  busy_workers, busy_length(laboratory), remedy));
  settings.config.virtual_machine = {.costs = {.event = 30'000, .latency = 100'000}};
  return static_cast<double>(laboratory.run(model, settings, remedy).null_messages);
}

Evidence send_at_intervals(Laboratory& laboratory) {
  std::vector<NullCount> counts;
  for (const Time interval : {0.025, 0.05, 0.1, 0.2, 0.4}) {
    counts.push_back(
        {interval,
         count_busy_nulls(laboratory, fmt::format("--null-cancellation off --null-interval {}", interval)),
         estimate_null_messages(busy_length(laboratory), busy_workers * (busy_workers - 1), interval)});
  }
  return beside_formula(
      counts, "Interval √(2F) (simulated time)",
      "Sent at a frequency F and not after every event, they fall to Ts · m · O / √(2F).",
      "PHOLD on four fully connected workers with a lookahead of 0.9. An event takes 30 µs and a "
      "message 100 µs. A blocked worker sends whatever the interval, which the formula leaves out.");
}

Evidence cancel_unread(Laboratory& laboratory) {
  const double plain = count_busy_nulls(laboratory, "--null-cancellation off");
  const double cancelled = count_busy_nulls(laboratory, "--null-cancellation on");
  BarChart chart{"Null messages (predicted)",
                 "Cancellation",
                 "Null messages of all workers",
                 {"sent"},
                 {{"off", {plain}}, {"on", {cancelled}}}};
  return {
      .claims = {{"Cancelling the needless ones removes a share σ of the null messages.",
                  fmt::format("They fall from {:.0f} to {:.0f}, so σ is {:.2f}.", plain, cancelled,
                              1 - cancelled / plain),
                  "at least a tenth are removed; the paper takes σ as given and does not predict it",
                  cancelled <= 0.9 * plain}},
      .notes =
          {"The same model, with null messages after every event. A newer one replaces one that is unread."},
      .drawings = {draw(chart)}};
}

}  // namespace

Preset null_message_preset() {
  return {"null-message",
          "Null messages counted beside the formulas, and the two ways to cut them",
          "Rizvi, Elleithy and Riasat (2008)",
          {{"Case I: more lines", vary_lines},
           {"Case II: more processes", vary_processes},
           {"Case III: more lines, random lookaheads", vary_random_lines},
           {"Case IV: more processes, random lookaheads", vary_random_processes},
           {"Remedy: a transmission frequency", send_at_intervals},
           {"Remedy: cancellation", cancel_unread}}};
}

}  // namespace weft::detail
