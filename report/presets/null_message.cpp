// The four cases of Rizvi, Elleithy and Riasat (2008). Each compares a count of null messages with the paper's
// formula.
#include <fmt/format.h>

#include <cmath>
#include <utility>

#include <weft/api/null_estimates.hpp>
#include <weft/api/random.hpp>
#include "../html/text.hpp"
#include "null_remedies.hpp"
#include "preset_runner.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

constexpr Time uniform_lookahead = 0.5;

struct NullCount {
  double x = 0;
  Sample counted{};
  Sample formula{};
};

// A ring in which each of the `processes` has an output line to each of the next `lines` processes.
struct LineRing {
  LpId processes = 0;
  LpId lines = 0;
  bool has_random_lookaheads = false;
  Time between_events = 0;  // The mean for one process. 0 means that it is idle.
};

// If a worker does not have a channel from every other, Weft keeps it near GVT, which the paper's protocol does
// not do. So only a fully connected ring can have events throughout. An idle ring has events only at `length`
// and just before the end. The clocks start at the first of those times, and GVT stays at the second.
std::string ring_events(const LineRing& ring, Time length) {
  if (ring.between_events > 0) return fmt::format("--end {} --mean {}", length, ring.between_events);
  return fmt::format("--end {} --mean {} --delay fixed", std::nextafter(2 * length, 3 * length), length);
}

// Runs one process on each worker, with Weft's own optimisations of null messages turned off.
NullCount count_nulls(PresetRunner& runner, const LineRing& ring, double x) {
  const Time length = runner.scaled(500, 25);
  NullCount count{x};
  const auto configure = [&](Config& config) {
    config.virtual_machine = VirtualMachine{{.event = 50'000, .parcel = 0, .latency = 2000, .line = 0}};
    Random random(config.seed);
    std::vector<Time> lookaheads;
    for (LpId from = 0; from < ring.processes; ++from) {
      for (LpId line = 1; line <= ring.lines; ++line) {
        lookaheads.push_back(ring.has_random_lookaheads ? 1 - random.uniform() : uniform_lookahead);
        config.links.push_back({from, (from + line) % ring.processes, lookaheads.back()});
      }
    }
    count.formula.values.push_back(estimate_null_messages(length, lookaheads));
  };
  const std::string events = ring_events(ring, length);
  const std::vector<Result> runs =
      runner.run_seeds(fmt::format("--lps {0} --threads {0} {1} --events-per-lp 1 --remote 0 "
                                   "--sync null-message --null-cancellation off --null-skip off",
                                   ring.processes, events),
                       {{"processes", std::uint64_t{ring.processes}},
                        {"lines", std::uint64_t{ring.lines}},
                        {"line_lookahead",
                         ring.has_random_lookaheads ? Value(std::string("random")) : Value(uniform_lookahead)}},
                       configure);
  count.counted = sample_of(runs, [](const Result& run) { return static_cast<double>(run.null_messages); });
  return count;
}

// Each seed has its own lookaheads, so each count is compared with its own value of the formula.
Evidence compare_with_formula(const std::vector<NullCount>& counts, const std::string& x_label,
                              std::string source, std::string statement, std::string note) {
  LineChart chart{"Null messages (predicted)",
                  x_label,
                  "Null messages of all processes",
                  {{"counted"}, {.name = "formula", .is_reference = true}}};
  std::vector<TableRow> rows{{x_label, "Counted", "Formula", "Ratio"}};
  std::vector<Sample> ratios;
  std::vector<Sample> errors;
  for (const auto& [x, counted, formula] : counts) {
    chart.series[0].points.push_back(chart_point(x, counted));
    chart.series[1].points.push_back({x, formula.median()});
    rows.push_back({figure_text(x), spread_text(counted), spread_text(formula),
                    spread_text(ratios.emplace_back(counted / formula))});
    errors.insert(errors.end(), {(counted - formula) / formula, (formula - counted) / formula});
  }
  const Sample worst = 100 * greatest_of(errors);
  return {
      .claims = {{std::move(source), std::move(statement),
                  fmt::format(
                      "The counts are {:.2f} to {:.2f} times the formula. The largest error for a seed is {}.",
                      least_of(ratios).least(), greatest_of(ratios).greatest(), spread_text(worst, "%")),
                  "every count is within 15% of the formula", is_below(worst, 15)}},
      .notes = {std::move(note)},
      .charts = {chart},
      .tables = {rows}};
}

Evidence vary_lines(PresetRunner& runner) {
  std::vector<NullCount> counts;
  for (const LpId lines : {1, 2, 4, 6, 8})
    counts.push_back(count_nulls(runner, {lines + 1, lines, false, 10 * uniform_lookahead}, lines));
  return compare_with_formula(
      counts, "Output lines of a process", "figure 3",
      "With O lines of lookahead L, a process sends Ts · O / L null messages in a run of length Ts.",
      "O + 1 fully connected processes, and L = 0.5. Each has events at random times, on average one in ten "
      "lookaheads, which puts it out of step with the others. An event takes 50 µs and a message 2 µs, and "
      "Weft neither cancels null messages nor skips idle time. Two processes that are out of step take turns, "
      "and each message then covers two lookaheads.");
}

Evidence vary_processes(PresetRunner& runner) {
  std::vector<NullCount> counts;
  for (const LpId processes : {5, 6, 8, 10}) counts.push_back(count_nulls(runner, {processes, 4}, processes));
  Evidence evidence = compare_with_formula(
      counts, "Processes", "figure 4", "m such processes send Ts · m · O / L.",
      "A ring in which each process has a line to the next four. There are events only at the start and the "
      "end of the run. With more events, Weft would keep each process near GVT, and so send null messages "
      "that the paper's protocol does not.");
  Verdict& verdict = evidence.claims.front().verdict;
  verdict = all_hold(
      {verdict, cannot_tell("idle processes advance in lockstep, so the count is bound to match the formula")});
  return evidence;
}

Evidence vary_event_rate(PresetRunner& runner) {
  std::vector<NullCount> counts;
  for (const double events : {0.1, 1.0, 10.0})
    counts.push_back(count_nulls(runner, {5, 4, false, uniform_lookahead / events}, events));
  return compare_with_formula(
      counts, "Events of a process per lookahead", "section 2",
      "The rate of events cancels out, and leaves the same Ts · m · O / L.",
      "Five processes with four lines each. A process sends whenever its clock has moved, so "
      "also after an event.");
}

Evidence vary_random_lines(PresetRunner& runner) {
  std::vector<NullCount> counts;
  for (const LpId lines : {1, 2, 4, 10}) counts.push_back(count_nulls(runner, {11, lines, true}, lines));
  return compare_with_formula(
      counts, "Output lines of a process", "figure 5",
      "If each line has its own lookahead L, a process sends the sum of Ts / L over its lines.",
      "Eleven idle processes in a ring, with lookaheads drawn from 0 to 1. The formula assumes that each line "
      "carries one null message per lookahead of that line. In the actual protocol, the cycles of lines that "
      "lead to a process determine how far its clock advances at a time, and it sends every advance on all its "
      "lines.");
}

Evidence vary_random_processes(PresetRunner& runner) {
  std::vector<NullCount> counts;
  for (const LpId processes : {5, 10, 20})
    counts.push_back(count_nulls(runner, {processes, 4, true}, processes));
  return compare_with_formula(
      counts, "Processes", "figure 6", "m such processes send the sum of Ts / L over all their lines.",
      "Four lines each, with lookaheads drawn from 0 to 1. One very short lookahead dominates the "
      "formula, but it limits the advance of the clocks only if a whole cycle has short lookaheads.");
}

}  // namespace

Preset null_message_preset() {
  return {"null-message",
          "Counts of null messages compared with the formulas, and two ways to reduce them",
          "Rizvi, Elleithy and Riasat (2008)",
          {{"Case I: more lines", vary_lines},
           {"Case II: more processes", vary_processes},
           {"More events", vary_event_rate},
           {"Case III: more lines, random lookaheads", vary_random_lines},
           {"Case IV: more processes, random lookaheads", vary_random_processes},
           {"Remedy: a transmission frequency", send_at_intervals},
           {"Remedy: cancellation", cancel_unread}}};
}

}  // namespace weft::detail
