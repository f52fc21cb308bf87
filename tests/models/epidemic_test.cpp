#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <set>
#include <sstream>

#include <weft/weft.hpp>
#include "../../catalog/built_in/models.hpp"
#include "../../models/epidemic/peak.hpp"
#include "../support/runs.hpp"

namespace weft::test {
namespace {

using testing::HasSubstr;

struct Contact {
  int from;
  int to;
  Time weight;
};

// Weights are quarters, so many paths tie. Some edges repeat or loop, and some nodes cannot be reached.
std::vector<Contact> random_contacts(std::uint64_t seed, Time least_weight) {
  Random random(seed);
  std::vector<Contact> contacts{{0, 1, 1}, {0, 2, 2}, {0, 3, least_weight}};
  for (int count = 0; count < 700; ++count)
    contacts.push_back({random.below(300), random.below(300), least_weight + random.below(12) / 4.0});
  return contacts;
}

std::string contacts_text(const std::vector<Contact>& contacts) {
  std::ostringstream text;
  for (const Contact& contact : contacts)
    text << contact.from << ' ' << contact.to << ' ' << contact.weight << '\n';
  return text.str();
}

std::map<int, Time> dijkstra(const std::vector<Contact>& contacts, bool directed) {
  std::map<int, Time> distances;
  for (std::set<std::pair<Time, int>> open{{0, 0}}; !open.empty();) {
    const auto [distance, node] = open.extract(open.begin()).value();
    if (!distances.emplace(node, distance).second) continue;
    for (const Contact& contact : contacts) {
      if (contact.from == node) open.emplace(distance + contact.weight, contact.to);
      if (contact.to == node && !directed) open.emplace(distance + contact.weight, contact.from);
    }
  }
  return distances;
}

std::map<int, Time> times_of(const std::string& event, const ModelRun& run) {
  std::map<int, Time> times;
  std::istringstream rows(run.records);
  for (std::string row; std::getline(rows, row);) {
    if (row.ends_with(event)) times[std::stoi(row.substr(row.find(',') + 1))] = std::stod(row);
  }
  return times;
}

// With this seed the source does not recover before it has infected anyone.
ModelRun run_epidemic(const std::string& graph, const std::string& options) {
  return run_model(detail::describe_epidemic(), graph, "records=- seed=3 " + options);
}

TEST(Epidemic, WithoutRecoveryInfectionTimesAreShortestPathDistances) {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    const std::vector<Contact> contacts = random_contacts(seed, 0);
    const bool directed = seed % 2 == 0;
    const ModelRun run = run_epidemic(
        contacts_text(contacts), std::string("transmission=edge recovery-rate=0 sync=optimistic threads=2 ") +
                                     (directed ? "directed=true" : ""));
    const std::map<int, Time> distances = dijkstra(contacts, directed);
    EXPECT_EQ(times_of("infected", run), distances) << "seed " << seed;
    EXPECT_EQ(number_at(run.results, "final_size"), distances.size());
    EXPECT_EQ(run.result.reason, StopReason::drained);
  }
}

TEST(Epidemic, UnweightedTimesCountHops) {
  EXPECT_EQ(
      times_of("infected", run_epidemic("1 2 9\n2 3 9\n", "transmission=edge recovery-rate=0 unweighted=true")),
      (std::map<int, Time>{{1, 0}, {2, 1}, {3, 2}}));
}

TEST(Epidemic, RecordsAndResultsAreTheSameInEveryMode) {
  const std::string graph = contacts_text(random_contacts(7, 0.25));
  for (const auto& [model, mode] :
       {std::pair("exponential", "optimistic"), std::pair("edge", "optimistic"),
        std::pair("exponential", "optimistic placement=round-robin gvt=lb-ebt"),
        std::pair("edge", "null-message"), std::pair("edge", "window lookahead=0.2")}) {
    const std::string options = std::string("recovery-rate=0.1 transmission=") + model;
    const ModelRun expected = run_epidemic(graph, options);
    const ModelRun run = run_epidemic(graph, options + " threads=3 sync=" + mode);
    EXPECT_GT(number_at(expected.results, "final_size"), 100);
    EXPECT_EQ(run.records, expected.records) << model << ", " << mode;
    EXPECT_EQ(to_json(run.results), to_json(expected.results)) << model << ", " << mode;
  }
}

TEST(Epidemic, ThePeakAndTheFinalSizeAgreeWithTheRecords) {
  for (const char* end : {"", "end=3"}) {
    const ModelRun run = run_epidemic(contacts_text(random_contacts(8, 1)), end);
    std::map<Time, int> changes;
    for (const auto& [node, time] : times_of("infected", run)) ++changes[time];
    for (const auto& [node, time] : times_of("recovered", run)) --changes[time];
    int ill = 0;
    std::pair<double, Time> peak;
    for (const auto& [time, change] : changes) {
      ill += change;
      if (ill > peak.first) peak = {ill, time};
    }
    EXPECT_GT(peak.first, 5);
    EXPECT_EQ(std::pair(number_at(run.results, "peak_infected"), number_at(run.results, "peak_time")), peak);
    EXPECT_EQ(number_at(run.results, "final_size") - number_at(run.results, "recovered"), ill);
  }
}

TEST(Epidemic, ANodeThatRecoversAsAnotherFallsIllDoesNotRaiseThePeak) {
  const detail::Peak peak = detail::peak_of({2, 0, 1}, {2, 5, 6});
  EXPECT_EQ(peak.infected, 2U);
  EXPECT_EQ(peak.time, 1);
}

TEST(Epidemic, InfectionAndRecoveryHappenAtTheirRates) {
  constexpr int leaves = 10'000;
  std::string star;
  for (int leaf = 1; leaf <= leaves; ++leaf) star += "0 " + std::to_string(leaf) + "\n";
  const ModelRun run = run_epidemic(star, "infection-rate=4 recovery-rate=0.001");
  const std::map<int, Time> recoveries = times_of("recovered", run);
  Time waiting = 0;
  Time illness = 0;
  for (const auto& [node, time] : times_of("infected", run)) {
    waiting += time;
    illness += recoveries.at(node) - time;
  }
  EXPECT_NEAR(waiting / leaves, 0.25, 0.01);
  EXPECT_NEAR(illness / leaves, 1000, 40);
}

TEST(Epidemic, NobodyIsInfectedByANodeThatHasRecovered) {
  EXPECT_EQ(number_at(run_epidemic("0 1 1000\n", "transmission=edge recovery-rate=1").results, "final_size"),
            1);
}

TEST(Epidemic, NodesAreNamedAsInTheFileAndStayText) {
  EXPECT_EQ(run_epidemic("source,target\nAda,=1+1\n=1+1,\"Lee, Bo\"\n",
                         "source==1+1 transmission=edge recovery-rate=0")
                .records,
            "time,node,event\n0,'=1+1,infected\n1,Ada,infected\n1,\"Lee, Bo\",infected\n");
}

TEST(Epidemic, RefusesSettingsThatTheGraphCannotKeep) {
  const auto refusal = [](const std::string& options) {
    return refusal_of(detail::describe_epidemic(), "from to weight\nAlice Bob 2\nBob Carol 0\n", options);
  };
  EXPECT_THAT(refusal("source=Alcie"), HasSubstr("no node 'Alcie' (did you mean Alice?)"));
  EXPECT_THAT(refusal("sync=window"), HasSubstr("--transmission edge"));
  EXPECT_THAT(refusal("sync=window transmission=edge"), HasSubstr("'Bob' to 'Carol' has weight 0"));
  EXPECT_THAT(refusal("lookahead=2 transmission=edge unweighted=true"), HasSubstr("--lookahead 2"));
  EXPECT_THAT(refusal("recovery-rate=1e-300"), HasSubstr("--recovery-rate"));
}

}  // namespace
}  // namespace weft::test
