// How long a round of LB-EBT takes, and how many messages.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "../../phold/options.hpp"
#include "lb_ebt.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

constexpr const char* rounds_note =
    "An event takes 0 to 160 µs, at random, so that the workers do not stay in step. As published, a GVT "
    "message waits for the end of its receiver's bulk, and a round is timed from the first leaf's report until "
    "the last worker has the new GVT. In Weft's own variant a message waits only for the end of an event, and "
    "a round is timed by the deepest leaf. A run is cut off when its first worker finishes.";

// As published, a round lasts for about a bulk at each level of the tree, so a deeper tree needs a longer run.
double bulks_in_run(const Config& config) {
  if (config.gvt == Gvt::lb_ebt) return 8;
  const double threads = config.threads;
  return 20 + 2 * (config.fanout == 1 ? threads : std::log(threads) / std::log(config.fanout));
}

// Each run gets an end time that gives it enough bulks.
StudyResults run_rounds(PresetRunner& runner, const std::string& options) {
  const auto adjust = [](Settings& settings) {
    Config& config = settings.config;
    const double events_per_time =
        static_cast<double>(config.lps) * part_of<PholdOptions>(settings).events_per_lp;
    settings.end = bulks_in_run(config) * config.bulk * config.threads / events_per_time;
    vary_event_costs(config);
  };
  return runner.predict_while_all_work(lb_ebt_workload(runner, "1") + options, lb_ebt_slow_costs, adjust);
}

// Both variants, over the same values of one option and several numbers of threads.
struct RoundRuns {
  RoundRuns(PresetRunner& runner, const std::string& options)
      : published(run_rounds(runner, options + " --gvt lb-ebt-published --threads 4,8,12,16,20")),
        own(run_rounds(runner, options + " --gvt lb-ebt --threads 4,12,20")) {}

  void add_charts(Evidence& evidence, int figure, const Quantity& quantity, const std::string& axis) const {
    for (const Readings* runs : {&published, &own}) {
      Quantity titled = quantity;
      titled.title += runs == &own ? ", Weft's variant" : ", as published";
      evidence.charts.push_back(as_figure(figure, runs->chart(titled, axis)));
    }
  }

  Readings published;
  Readings own;
};

Quantity round_milliseconds() {
  return {"Length of a round", "Milliseconds",
          [](const Result& run, const StudyPoint&) { return 1e3 * run.gvt.seconds_per_round; }};
}

// As published, several rounds are open when a run is cut off, and have already sent most of their messages. So
// the messages are divided by the number of rounds that were begun, which is the number of bulks of the fastest
// worker.
Quantity messages_in_round() {
  return {"Messages in a round", "Messages", [](const Result& run, const StudyPoint& point) {
            const Config& config = point.settings.config;
            const std::uint64_t most_events =
                std::ranges::max(run.workers, {}, &Counters::processed_events).processed_events;
            const std::uint64_t rounds = config.gvt == Gvt::lb_ebt ? run.gvt_rounds : most_events / config.bulk;
            return ratio_of(static_cast<double>(run.gvt_messages), static_cast<double>(rounds));
          }};
}

constexpr std::array tried_fanouts{1, 2, 3, 4, 8, 19};

std::string shortest_round_text(const std::vector<Sample>& times) {
  const auto shortest = std::ranges::min_element(times, {}, &Sample::median);
  return fmt::format("{} with a fan-out of 2 or 3, and the shortest is {} with {}",
                     spread_text(least_of({times[1], times[2]}), " ms"), spread_text(*shortest, " ms"),
                     tried_fanouts.at(shortest - times.begin()));
}

std::vector<Claim> fanout_time_claims(const RoundRuns& runs) {
  const Quantity time = round_milliseconds();
  const std::vector<Sample> times = runs.published.along("--threads 20", time);
  const std::vector<Sample> by_threads = runs.published.along("--fanout 2", time);
  const auto ends_text = [](const std::vector<Sample>& all) {
    return fmt::format("{} on 4 threads, and {} on 20", spread_text(all.front(), " ms"),
                       spread_text(all.back(), " ms"));
  };
  return {{"figure 4", "A GVT round is shortest with a fan-out of 2 or 3.",
           fmt::format("On 20 threads it takes {}.", shortest_round_text(times)) +
               beside_own_variant(shortest_round_text(runs.own.along("--threads 20", time))),
           "every other fan-out gives a longer round",
           exceeds(least_of({times[0], times[3], times[4], times[5]}), least_of({times[1], times[2]}))},
          {"figure 4", "A round takes longer on more threads.",
           fmt::format("With a fan-out of 2 it takes {}.", ends_text(by_threads)) +
               beside_own_variant(ends_text(runs.own.along("--fanout 2", time))),
           "it takes longer on 20 threads than on 4", exceeds(by_threads.back(), by_threads.front())}};
}

std::vector<Claim> fanout_message_claims(const RoundRuns& runs) {
  const std::vector<Sample> messages = runs.published.along("--threads 20", messages_in_round());
  const auto counts_text = [](const std::vector<Sample>& all) {
    return fmt::format("{} with a fan-out of 2, {} with 4, and {} with 19", spread_text(all[1]),
                       spread_text(all[3]), spread_text(all.back()));
  };
  const Sample rise_to_four = messages[3] - messages[0];
  const Sample rise_beyond = messages.back() - messages[3];
  return {{"figure 5", "A wider tree takes more messages for a round, since more leaves are asked to report.",
           fmt::format("On 20 threads their number is {}.", counts_text(messages)) +
               beside_own_variant(counts_text(runs.own.along("--threads 20", messages_in_round()))),
           "a fan-out of 19 takes more than one of 4, and that takes more than one of 2",
           all_hold({exceeds(messages.back(), messages[3]), exceeds(messages[3], messages[1])})},
          {"figure 5", "The number of messages rises quickly once the fan-out is above 4.",
           fmt::format("On 20 threads it rises by {} from a fan-out of 1 to 4, and by {} from 4 to 19.",
                       spread_text(rise_to_four), spread_text(rise_beyond)),
           "the second rise is the greater", exceeds(rise_beyond, rise_to_four)}};
}

std::vector<Claim> bulk_time_claims(const RoundRuns& runs) {
  const std::vector<Sample> times = runs.published.along("--threads 20", round_milliseconds());
  const std::vector<Sample> own = runs.own.along("--threads 20", round_milliseconds());
  const auto ends_text = [](const std::vector<Sample>& all) {
    return fmt::format("{} with 128 events, and {} with 1,024", spread_text(all.front(), " ms"),
                       spread_text(all.back(), " ms"));
  };
  return {{"figure 6", "A round takes longer with a larger bulk.",
           fmt::format("On 20 threads it takes {}.", ends_text(times)) + beside_own_variant(ends_text(own)),
           "it is longer with 1,024 events than with 128", exceeds(times.back(), times.front())},
          {"figure 6", "On 20 threads, a round is only 20% longer with bulks of 256 events than of 128.",
           fmt::format("Its time is {}.", change_text(times[1] / times[0])) +
               beside_own_variant(change_text(own[1] / own[0])),
           "it is 10% to 30% longer", is_between(times[1] / times[0], 1.1, 1.3)}};
}

Claim bulk_message_claim(const RoundRuns& runs) {
  const auto swing = [](const Readings& of) {
    const std::vector<Sample> messages = of.along("--threads 20", messages_in_round());
    return greatest_of(messages) / least_of(messages);
  };
  return {"figure 7", "The size of a bulk hardly changes the number of GVT messages in a round.",
          fmt::format("On 20 threads the largest number at any size is {} than the smallest.",
                      change_text(swing(runs.published))) +
              beside_own_variant(change_text(swing(runs.own))),
          "the largest number is less than 10% above the smallest", is_below(swing(runs.published), 1.1)};
}

Quantity max_indices() {
  return {"Most indices in a report", "Bulk indices", [](const Result& run, const StudyPoint&) {
            return static_cast<double>(run.gvt.max_indices_per_report);
          }};
}

// One report is enough to refute a claim about the maximum, so this verdict does not depend on a spread.
Claim indices_claim(const RoundRuns& runs) {
  const auto most = [](const Readings& of, const std::string& options) {
    return greatest_of(of.along(options, max_indices())).greatest();
  };
  return {"figure 8", "No report carries as many as 4 bulk indices.",
          fmt::format("The most in any report is {} on 4 threads, {} on 20, and {} over all settings.",
                      most(runs.published, "--threads 4"), most(runs.published, "--threads 20"),
                      most(runs.published, "")) +
              beside_own_variant(fmt::format("{} over all settings", most(runs.own, ""))),
          "the maximum over all runs is below 4", most(runs.published, "") < 4};
}

}  // namespace

Evidence vary_fanout(PresetRunner& runner) {
  const RoundRuns runs(
      runner, fmt::format(" --bulk {} --fanout {}", lb_ebt_bulk(runner, 256), fmt::join(tried_fanouts, ",")));
  Evidence evidence{
      .claims = fanout_time_claims(runs),
      .notes = {
          rounds_note,
          "As published, every worker that fills a bulk sends a request to every leaf, so the messages "
          "follow the number of leaves. Weft's own variant passes requests along the tree's edges, whose "
          "number does not depend on the fan-out. It takes about three messages for each edge: a request, "
          "a report and the new GVT."}};
  for (Claim& claim : fanout_message_claims(runs)) evidence.claims.push_back(std::move(claim));
  runs.add_charts(evidence, 4, round_milliseconds(), "fanout");
  runs.add_charts(evidence, 5, messages_in_round(), "fanout");
  return evidence;
}

Evidence vary_bulk(PresetRunner& runner) {
  const unsigned least = lb_ebt_bulk(runner, 128);
  const RoundRuns runs(runner, fmt::format(" --bulk {},{},{},{}", least, 2 * least, 4 * least, 8 * least));
  Evidence evidence{.claims = bulk_time_claims(runs),
                    .notes = {rounds_note, "A report leaves out an index whose sends and receipts cancel."}};
  evidence.claims.insert(evidence.claims.end(), {bulk_message_claim(runs), indices_claim(runs)});
  runs.add_charts(evidence, 6, round_milliseconds(), "bulk");
  runs.add_charts(evidence, 7, messages_in_round(), "bulk");
  runs.add_charts(evidence, 8, max_indices(), "bulk");
  return evidence;
}

}  // namespace weft::detail
