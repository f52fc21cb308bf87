#include "time_warp_net.hpp"

#include <limits>

#include "application.hpp"

namespace weft::detail::petri {
namespace {

SharedPlaces add_shared_places(Net& net) {
  const Token end_of_time{{std::numeric_limits<Time>::infinity()}};
  return {.outgoing = net.add_place({"outgoing"}),
          .unfinished = net.add_place({"unfinished", whole_net, Place::Order::key, {end_of_time}}),
          .finished = net.add_place({"finished"}),
          .gvt = net.add_place({"gvt", whole_net, Place::Order::key, {Token{start_key}}})};
}

// GVT is exact and costs nothing. A key is removed only after the keys of the events that it scheduled have
// been added, so the minimum never decreases.
void add_gvt(Net& net, const SharedPlaces& at) {
  net.add_transition("strike_off").take(at.finished).take(at.unfinished, same_key_as(at.finished));
  net.add_transition("advance_gvt")
      .take(at.gvt)
      .read(at.unfinished)
      .when([at](const Binding& in) { return in[at.unfinished].key != in[at.gvt].key; })
      .pass(at.unfinished, at.gvt);
}

void add_network(Net& net, const Scenario& scenario, PlaceId outgoing, const std::vector<PlaceId>& inboxes) {
  const Time latency = seconds_of(scenario.costs.latency);
  Transition& transmit = net.add_transition("transmit").take(outgoing).lasts(latency);
  transmit.give(inboxes, [outgoing, inboxes](Firing& firing) {
    firing.put(inboxes[firing[outgoing].as<Message>().target], firing[outgoing]);
  });
  if (scenario.medium == Medium::shared) transmit.hold(net.add_place({.name = "medium", .tokens = {Token{}}}));
  if (scenario.medium == Medium::random)
    transmit.lasts(
        [latency](const Binding& /*binding*/, Random& random) { return random.exponential(latency); });
}

}  // namespace

TimeWarpNet build_net(const Scenario& scenario, std::uint64_t seed) {
  TimeWarpNet whole;
  const SharedPlaces shared = add_shared_places(whole.net);
  add_gvt(whole.net, shared);
  std::vector<PlaceId> inboxes;
  for (LpId station = 0; station < scenario.network.size(); ++station) {
    Block block(whole.net, scenario, shared, station, seed);
    if (scenario.subnet != nullptr) scenario.subnet(block);
    whole.blocks.push_back(block.places());
    inboxes.push_back(block.places().arrived);
  }
  add_network(whole.net, scenario, shared.outgoing, inboxes);
  return whole;
}

}  // namespace weft::detail::petri
