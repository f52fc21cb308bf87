// A transition has a lower priority than those that were added before it. So a process finishes what it has
// begun before it receives, and receives everything that has arrived before it runs an event.
#include "block.hpp"

#include <utility>
#include <vector>

#include "application.hpp"

namespace weft::detail::petri {
namespace {

/// The colour of a token in the history, whose key is the event's.
struct PastEvent {
  Token event;
  Token state_before;
  std::vector<Token> new_events;
};

bool is_anti(const Token& token) { return token.as<Message>().is_anti; }

bool is_for_other(const Token& token, LpId self) {
  return token.colour.has_value() && token.as<Message>().target != self;
}

Token anti_message_for(const Token& token) {
  Message message = token.as<Message>();
  message.is_anti = true;
  return {token.key, message};
}

// Each message is a parcel of its own.
double handling_cost(const Costs& costs) { return costs.message + costs.parcel; }

}  // namespace

Block::Block(Net& net, const Scenario& scenario, const SharedPlaces& shared, LpId self, std::uint64_t seed)
    : net_(net), scenario_(scenario), self_(self), group_(net.add_group(scenario.network[self].name)) {
  static_cast<SharedPlaces&>(places_) = shared;
  add_places(seed);
  add_scheduling();
  add_undoing();
  add_reception();
  add_running();
  for (const auto& [name, activity] : transitions_) activity->hold(places_.processor);
  add_commit();
}

PlaceId Block::add_place(std::string name, std::size_t tokens) {
  return net_.add_place({std::move(name), group_, Place::Order::arrival, std::vector<Token>(tokens)});
}

Transition& Block::add_transition(const std::string& name) {
  return *(transitions_[name] = &net_.add_transition(name, group_));
}

void Block::add_places(std::uint64_t seed) {
  const auto add_sorted = [&](const char* name, std::vector<Token> tokens = {}) {
    return net_.add_place({name, group_, Place::Order::key, std::move(tokens)});
  };
  const Execution start = start_station(scenario_.network[self_], self_, seed);
  for (const Token& event : start.new_events) net_.places[places_.unfinished].tokens.push_back(event);
  places_.processor = add_place("processor", 1);
  places_.arrived = add_place("arrived");
  places_.received = add_place("received");
  places_.input_queue = add_sorted("input_queue", start.new_events);
  places_.anti_queue = add_sorted("anti_queue");
  places_.state = add_sorted("state", {start.state});
  places_.history = add_sorted("history");
  places_.new_events = add_place("new_events");
  places_.rolling_back = add_place("rolling_back");
  places_.withdrawn = add_sorted("withdrawn");
}

// The three things that can follow an event.
void Block::add_scheduling() {
  const BlockPlaces& at = places_;
  add_transition("send_message")
      .take(at.new_events)
      .when([at, self = self_](const Binding& in) { return is_for_other(in[at.new_events], self); })
      .pass(at.new_events, at.outgoing)
      .lasts(seconds_of(handling_cost(scenario_.costs)));
  add_transition("store_new")
      .take(at.new_events)
      .when([at](const Binding& in) { return in[at.new_events].colour.has_value(); })
      .pass(at.new_events, at.input_queue);
  add_transition("next_message").take(at.new_events);
}

// The steps of a rollback. Once the last event has been undone, all the local events that the undone ones had
// scheduled are in the input queue. At the end, the message that caused the rollback is received again, and is
// no longer in the past.
void Block::add_undoing() {
  const BlockPlaces& at = places_;
  const Costs& costs = scenario_.costs;
  const Pick next = scenario_.withdraws_latest_first ? last_token : first_token;
  add_transition("undo")
      .read(at.rolling_back)
      .take(at.history, last_token)
      .take(at.state)
      .when([at](const Binding& in) { return in[at.history].key >= in[at.rolling_back].key; })
      .give({at.state, at.input_queue, at.unfinished, at.withdrawn},
            [at](Firing& firing) {
              const auto& past = firing[at.history].as<PastEvent>();
              firing.put(at.state, past.state_before);
              firing.put(at.input_queue, past.event);
              firing.put(at.unfinished, past.event);
              for (const Token& event : past.new_events) firing.put(at.withdrawn, event);
            })
      .lasts(seconds_of(costs.undo));
  add_transition("send_anti")
      .take(at.withdrawn, next)
      .when([at, self = self_](const Binding& in) { return is_for_other(in[at.withdrawn], self); })
      .give({at.outgoing},
            [at](Firing& firing) { firing.put(at.outgoing, anti_message_for(firing[at.withdrawn])); })
      .pass(at.withdrawn, at.unfinished)
      .lasts(seconds_of(costs.undo + handling_cost(costs)));
  add_transition("cancel_new")
      .take(at.withdrawn, next)
      .take(at.input_queue, same_key_as(at.withdrawn))
      .pass(at.withdrawn, at.finished)
      .lasts(seconds_of(costs.undo));
  add_transition("resume").take(at.rolling_back).pass(at.rolling_back, at.received);
}

// The five possible outcomes of receiving a message or an anti-message.
void Block::add_reception() {
  const BlockPlaces& at = places_;
  for (const auto& [name, queue] :
       {std::pair{"cancel_anti", at.anti_queue}, {"cancel_message", at.input_queue}}) {
    add_transition(name)
        .take(at.received)
        .take(queue, same_key_as(at.received))
        .pass(at.received, at.finished)
        .pass(queue, at.finished);
  }
  add_transition("store_anti")
      .take(at.received)
      .unless(at.history, same_key_as(at.received))
      .when([at](const Binding& in) { return is_anti(in[at.received]); })
      .pass(at.received, at.anti_queue);
  add_transition("rollback")
      .take(at.received)
      .read(at.state)
      .when([at](const Binding& in) { return in[at.received].key <= in[at.state].key; })
      .pass(at.received, at.rolling_back);
  add_transition("store_message").take(at.received).pass(at.received, at.input_queue);
  add_transition("receiving")
      .take(at.arrived)
      .pass(at.arrived, at.received)
      .lasts(seconds_of(handling_cost(scenario_.costs)));
}

void Block::add_running() {
  const BlockPlaces& at = places_;
  const Costs& costs = scenario_.costs;
  const auto run = [at, &station = scenario_.network[self_], sending = scenario_.sending](Firing& firing) {
    const Token& event = firing[at.input_queue];
    Execution execution = execute(station, sending, firing[at.state], event, firing.number);
    firing.put(at.state, std::move(execution.state));
    if (execution.new_events.empty()) firing.put(at.new_events, {});
    for (const Token& new_event : execution.new_events) {
      firing.put(at.new_events, new_event);
      firing.put(at.unfinished, new_event);
    }
    firing.put(at.history, {event.key, PastEvent{event, firing[at.state], std::move(execution.new_events)}});
  };
  const double crowding = scenario_.network.size() > 1 ? costs.crowding : 0;
  add_transition("local_running")
      .take(at.input_queue)
      .take(at.state)
      .when([at, end = scenario_.end](const Binding& in) { return time_of(in[at.input_queue]) < end; })
      .give({at.state, at.new_events, at.unfinished, at.history}, run)
      .pass(at.input_queue, at.finished)
      .lasts(seconds_of(costs.event + costs.save + costs.step + crowding));
}

// The cost of committing is included in that of saving the state.
void Block::add_commit() {
  const BlockPlaces& at = places_;
  add_transition("commit").take(at.history).read(at.gvt).when([at](const Binding& in) {
    return in[at.history].key < in[at.gvt].key;
  });
}

}  // namespace weft::detail::petri
