// The general net: its firing rule, and nets whose answers are known.
#include "../../../study/petri/net/net.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <exception>
#include <string>
#include <utility>
#include <vector>

#include <weft/api/statistics.hpp>
#include "../../../study/petri/net/graphviz.hpp"
#include "../../../study/petri/net/simulate.hpp"
#include "../../support/seeds.hpp"

namespace weft::detail::petri {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

PlaceId add_plain(Net& net, const char* name, std::size_t tokens = 0) {
  return net.add_place({.name = name, .tokens = std::vector<Token>(tokens)});
}

PlaceId add_numbers(Net& net, Place::Order order, const std::vector<double>& numbers) {
  Place place{.name = "numbers", .order = order};
  for (const double number : numbers) place.tokens.push_back({{number}});
  return net.add_place(place);
}

std::vector<double> numbers_at_rest(const Net& net, PlaceId place) {
  std::vector<double> numbers;
  simulate(net, {.watch = [&](Time /*now*/, const Marking& marking) {
             numbers.clear();
             for (const Token& token : marking[place]) numbers.push_back(token.key[0]);
             return true;
           }});
  return numbers;
}

Transition::Delay exponential_delay(Time mean) {
  return [mean](const Binding& /*binding*/, Random& random) { return random.exponential(mean); };
}

TEST(PetriNet, AnArcPicksByArrivalOrByKey) {
  const auto moved = [](Place::Order order, Pick pick) {
    Net net;
    const PlaceId from = add_numbers(net, order, {2, 3, 1});
    const PlaceId to = add_plain(net, "to");
    net.add_transition("move").take(from, pick).pass(from, to);
    return numbers_at_rest(net, to);
  };
  EXPECT_THAT(moved(Place::Order::arrival, first_token), ElementsAre(2, 3, 1));
  EXPECT_THAT(moved(Place::Order::arrival, last_token), ElementsAre(1, 3, 2));
  EXPECT_THAT(moved(Place::Order::key, first_token), ElementsAre(1, 2, 3));
  EXPECT_THAT(moved(Place::Order::key, last_token), ElementsAre(3, 2, 1));
}

TEST(PetriNet, KeysGuardsInhibitorsAndPriorityDecideWhereATokenGoes) {
  Net net;
  const PlaceId from = add_numbers(net, Place::Order::arrival, {1, 2, 2, 3, 4, 4, 9});
  const PlaceId partners = add_numbers(net, Place::Order::key, {2, 7});
  const PlaceId banned = add_numbers(net, Place::Order::key, {4});
  const PlaceId limit = add_numbers(net, Place::Order::key, {5});
  const PlaceId paired = add_plain(net, "paired");
  const PlaceId small = add_plain(net, "small");
  const PlaceId others = add_plain(net, "others");
  net.add_transition("pair").take(from).take(partners, same_key_as(from)).pass(from, paired);
  net.add_transition("sift")
      .take(from)
      .read(limit)
      .unless(banned, same_key_as(from))
      .when([=](const Binding& in) { return in[from].key < in[limit].key; })
      .pass(from, small);
  net.add_transition("rest").take(from).pass(from, others);
  EXPECT_THAT(numbers_at_rest(net, paired), ElementsAre(2));
  EXPECT_THAT(numbers_at_rest(net, small), ElementsAre(1, 2, 3));
  EXPECT_THAT(numbers_at_rest(net, others), ElementsAre(4, 4, 9));
  EXPECT_THAT(numbers_at_rest(net, partners), ElementsAre(7));
}

TEST(PetriNet, TimedFiringsOverlapUnlessTheyHoldAToken) {
  for (const auto& [servers, end] : {std::pair{1, 12}, {2, 6}, {6, 2}}) {
    Net net;
    net.add_transition("work")
        .take(add_plain(net, "jobs", 6))
        .hold(add_plain(net, "servers", servers))
        .lasts(2);
    const FiringCount work = simulate(net).firings.at(0);
    EXPECT_EQ(work.count, 6U);
    EXPECT_EQ(work.busy, 12);
    EXPECT_EQ(work.last_end, end);
  }
}

TEST(PetriNet, ATransitionFiresAsSoonAsItsInhibitorIsEmpty) {
  Net net;
  const PlaceId obstacles = add_plain(net, "obstacles", 3);
  net.add_transition("go").take(add_plain(net, "ready", 1)).unless(obstacles);
  net.add_transition("clear").take(obstacles).hold(add_plain(net, "crew", 1)).lasts(5);
  EXPECT_EQ(simulate(net).firings.at(0).last_end, 10);
}

TEST(PetriNet, AnMM1KQueueHasTheLengthAndTheLossesOfTheory) {
  constexpr int room = 3;
  constexpr double load = 0.8;
  Net net;
  const PlaceId at_door = add_plain(net, "at door");
  const PlaceId free = add_plain(net, "free", room);
  const PlaceId waiting = add_plain(net, "waiting");
  net.add_transition("arrive")
      .hold(add_plain(net, "source", 1))
      .put(at_door)
      .lasts(exponential_delay(1 / load));
  net.add_transition("enter").take(at_door).take(free).put(waiting);
  net.add_transition("lose").take(at_door).unless(free);
  net.add_transition("serve")
      .take(waiting)
      .hold(add_plain(net, "server", 1))
      .put(free)
      .lasts(exponential_delay(1));

  const auto end = static_cast<Time>(test::scaled(40'000));
  TimeAverage present;
  const NetResult result = simulate(net, {.end = end, .watch = [&](Time now, const Marking& marking) {
                                            present.set(now, room - static_cast<double>(marking[free].size()));
                                            return true;
                                          }});
  const double empty = (1 - load) / (1 - std::pow(load, room + 1));
  double length = 0;
  for (int jobs = 1; jobs <= room; ++jobs) length += jobs * empty * std::pow(load, jobs);
  const double tolerance = 4 / std::sqrt(end);
  EXPECT_NEAR(present.mean(end), length, 2 * tolerance);
  EXPECT_NEAR(result.firings[3].busy / end, 1 - empty, tolerance);
  EXPECT_NEAR(static_cast<double>(result.firings[2].count) / static_cast<double>(result.firings[0].count),
              empty * std::pow(load, room), tolerance * 0.7);
}

TEST(PetriNet, PhilosophersConserveTheirForksAndNeighboursNeverEatTogether) {
  constexpr std::size_t seats = 5;
  Net net;
  std::vector<PlaceId> forks(seats);
  std::vector<PlaceId> eating;
  for (PlaceId& fork : forks) fork = add_plain(net, "fork", 1);
  for (std::size_t seat = 0; seat < seats; ++seat) {
    const PlaceId left = forks[seat];
    const PlaceId right = forks[(seat + 1) % seats];
    const PlaceId hungry = add_plain(net, "hungry", 1);
    const PlaceId served = add_plain(net, "served");
    const PlaceId sated = add_plain(net, "sated");
    const PlaceId thinking = add_plain(net, "thinking");
    eating.push_back(add_plain(net, "eating"));
    net.add_transition("sit").take(hungry).take(left).take(right).put(eating[seat]).put(served);
    net.add_transition("eat").take(served).put(sated).lasts(exponential_delay(1));
    net.add_transition("rise").take(sated).take(eating[seat]).put(left).put(right).put(thinking);
    net.add_transition("think").take(thinking).put(hungry).lasts(exponential_delay(1));
  }
  const auto watch = [&](Time /*now*/, const Marking& marking) {
    for (std::size_t seat = 0; seat < seats; ++seat) {
      const std::size_t next = (seat + 1) % seats;
      EXPECT_EQ(marking[eating[seat]].size() + marking[forks[next]].size() + marking[eating[next]].size(), 1U);
    }
    return !testing::Test::HasFailure();
  };
  for (const FiringCount& firings : simulate(net, {.end = 100, .watch = watch}).firings)
    EXPECT_GT(firings.count, 15U);
}

TEST(PetriNet, AnEndlessChainOfImmediateFiringsCanBeStopped) {
  Net net;
  net.add_transition("spin").hold(add_plain(net, "top", 1));
  int looks = 0;
  EXPECT_TRUE(simulate(net, {.watch = [&](Time /*now*/, const Marking&) { return ++looks < 2; }}).was_stopped);
}

TEST(PetriNet, AFaultyArcIsRefusedWithItsReason) {
  const auto fault_of = [](void (*add_arcs)(Transition&)) -> std::string {
    Net net;
    add_plain(net, "plain", 1);
    add_numbers(net, Place::Order::key, {1});
    add_arcs(net.add_transition("odd"));
    try {
      simulate(net);
    } catch (const std::exception& error) {
      return error.what();
    }
    return "";
  };
  EXPECT_THAT(fault_of([](Transition& odd) { odd.read(0).put(1); }), HasSubstr("'odd' takes no token"));
  EXPECT_THAT(fault_of([](Transition& odd) { odd.take(0).read(0); }), HasSubstr("two arcs from 'plain'"));
  EXPECT_THAT(fault_of([](Transition& odd) { odd.take(0).put(2); }), HasSubstr("not in the net"));
  EXPECT_THAT(fault_of([](Transition& odd) { odd.take(1).take(0, same_key_as(1)); }), HasSubstr("has no keys"));
  EXPECT_THAT(fault_of([](Transition& odd) { odd.take(1, same_key_as(0)); }), HasSubstr("no earlier arc"));
  EXPECT_THAT(fault_of([](Transition& odd) { odd.take(0).pass(1, 1); }), HasSubstr("no arc from"));
  EXPECT_THAT(
      fault_of([](Transition& odd) { odd.take(0).give({}, [](Firing& firing) { firing.put(1, {}); }); }),
      HasSubstr("no arc to"));
}

TEST(PetriNet, ADrawingHasEachKindOfNodeAndArcAndKeepsNamesAsText) {
  Net net;
  const GroupId group = net.add_group("a \"b\"\\N\n&lt;");
  const PlaceId from = add_plain(net, "from", 2);
  const PlaceId to = net.add_place({"to", group});
  net.add_transition("slow", group).take(from).unless(to).put(to).lasts(1);
  net.add_transition("quick").hold(to).read(from);
  EXPECT_EQ(graphviz_text(net), R"(digraph net {
  {
    p0 [label="from\n2 •"];
    t1 [label="quick", shape=box, style=filled, fillcolor=black, fontcolor=white];
  }
  subgraph cluster_1 {
    label="a \"b\"\\N &amp;lt;";
    p1 [label="to"];
    t0 [label="slow", shape=box];
  }
  p0 -> t0;
  p1 -> t0 [arrowhead=odot];
  t0 -> p1;
  p1 -> t1 [dir=both, color=gray60];
  p0 -> t1 [style=dashed];
}
)");
}

}  // namespace
}  // namespace weft::detail::petri
