// How long a round of LB-EBT takes, and how many messages.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "lb_ebt.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

constexpr const char* inbox_note =
    "An event takes 80 µs. In the paper a GVT message waits for the end of its receiver's bulk. In Weft it "
    "waits only for the end of an event, so each level of the tree adds about half the time of an event. A run "
    "is cut off "
    "when its first worker finishes.";

// A mean can refute a claim about the maximum, but cannot confirm it.
Claim indices_claim(const Sample& highest_mean) {
  const Verdict mean_is_low = is_below(highest_mean, 4);
  return {
      "No report carries as many as 4 bulk indices.",
      fmt::format("The highest mean of any setting is {}.", spread_text(highest_mean)),
      "the maximum is below 4",
      all_hold({mean_is_low, cannot_tell("Weft records only the mean, and the claim is about the maximum")})};
}

}  // namespace

Evidence vary_fanout(PresetRunner& runner) {
  constexpr std::array fanouts{1, 2, 3, 4, 8, 19};
  const Readings runs(runner.predict_while_all_work(
      lb_ebt_slow_workload(runner) + " --gvt lb-ebt --bulk 256 --threads 20 --fanout 1,2,3,4,8,19",
      lb_ebt_slow_costs));
  const std::vector<Sample> times = runs.along("", runs.of.round_time);
  const std::vector<Sample> messages = runs.along("", runs.of.messages_per_round);
  const auto shortest = std::ranges::min_element(times, {}, &Sample::median);
  const Sample narrow = least_of({times[1], times[2]});
  return {
      .claims = {{"A GVT round is shortest with a fan-out of 2 or 3.",
                  fmt::format("On 20 threads it is shortest with a fan-out of {}, where it takes {}. With 2 or "
                              "3 it takes {}.",
                              fanouts.at(shortest - times.begin()), spread_text(*shortest, " µs"),
                              spread_text(narrow, " µs")),
                  "every other fan-out gives a longer round",
                  exceeds(least_of({times[0], times[3], times[4], times[5]}), narrow)},
                 {"A wide tree takes more messages for a round, since more leaves are told to end their bulk.",
                  fmt::format("On 20 threads a round takes {} messages with a fan-out of 2, and {} with 19.",
                              spread_text(messages[1]), spread_text(messages.back())),
                  "the widest tree takes more when every leaf is told directly",
                  cannot_tell("Weft passes the request along the tree's edges, and a tree of any width has the "
                              "same number of edges")}},
      .notes = {inbox_note},
      .drawings = {draw(runs.chart(runs.of.round_time, "fanout")),
                   draw(runs.chart(runs.of.messages_per_round, "fanout"))}};
}

Evidence vary_bulk(PresetRunner& runner) {
  const Readings runs(runner.predict_while_all_work(
      lb_ebt_slow_workload(runner) + " --gvt lb-ebt --threads 20 --bulk 128,256,512,1024", lb_ebt_slow_costs));
  const Quantity indices{"Bulk indices in a report", "Mean number",
                         [](const Result& run, const StudyPoint&) { return run.gvt.indices_per_report; }};
  const std::vector<Sample> times = runs.along("", runs.of.round_time);
  const std::vector<Sample> messages = runs.along("", runs.of.messages_per_round);
  const Sample swing = greatest_of(messages) / least_of(messages);
  return {
      .claims = {{"A round takes longer with a larger bulk, but less than in proportion.",
                  fmt::format("On 20 threads it takes {} with 128 events, and {} with 1,024.",
                              spread_text(times.front(), " µs"), spread_text(times.back(), " µs")),
                  "it is longer with 1,024 events than with 128, and under eight times as long",
                  all_hold({exceeds(times.back(), times.front()), exceeds(8 * times.front(), times.back())})},
                 {"The size of a bulk hardly changes the number of GVT messages in a round.",
                  fmt::format("On 20 threads it is {} with 128 events. The largest number at any size is {} "
                              "than the smallest.",
                              spread_text(messages.front()), change_text(swing)),
                  "the largest number is less than 10% above the smallest", is_below(swing, 1.1)},
                 indices_claim(greatest_of(runs.along("", indices)))},
      .notes = {inbox_note},
      .drawings = {draw(runs.chart(runs.of.round_time, "bulk")),
                   draw(runs.chart(runs.of.messages_per_round, "bulk")), draw(runs.chart(indices, "bulk"))}};
}

}  // namespace weft::detail
