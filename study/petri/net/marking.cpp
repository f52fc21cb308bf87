#include "marking.hpp"

#include <algorithm>
#include <iterator>

namespace weft::detail::petri {

Marking::Marking(const Net& net) : net_(net), dependants_(net.places.size()), states_(net.transitions.size()) {
  for (const Place& place : net.places)
    tokens_.emplace_back(place.tokens.begin(), place.tokens.end(), InOrder{place.order == Place::Order::key});
  for (std::size_t index = 0; index < net.transitions.size(); ++index) {
    for (const InputArc& arc : net.transitions[index].inputs) dependants_[arc.place].push_back(index);
    add_candidate(index);
  }
}

std::optional<BegunFiring> Marking::begin_firing(Random& random) {
  for (; !candidates_.empty(); candidates_.pop()) {
    const std::size_t index = candidates_.top();
    if (bind(index)) return fire(index, random);
    states_[index].is_candidate = false;
  }
  return std::nullopt;
}

void Marking::add(Output output) {
  tokens_[output.place].insert(std::move(output.token));
  note_change(output.place);
}

bool Marking::bind(std::size_t index) {
  const Transition& transition = net_.transitions[index];
  binding_.picked.clear();
  to_take_.clear();
  states_[index].awaited.reset();
  for (const InputArc& arc : transition.inputs) {
    const auto token = find(arc);
    const bool is_there = token != tokens_[arc.place].end();
    if (arc.kind == InputArc::Kind::inhibit) {
      if (is_there) return false;
      continue;
    }
    if (tokens_[arc.place].empty()) states_[index].awaited = arc.place;
    if (!is_there) return false;
    binding_.picked.push_back({arc.place, &*token});
    if (arc.kind == InputArc::Kind::take) to_take_.emplace_back(arc.place, token);
  }
  return std::ranges::all_of(transition.guards, [&](const auto& guard) { return guard(binding_); });
}

Marking::Tokens::const_iterator Marking::find(const InputArc& arc) const {
  const Tokens& tokens = tokens_[arc.place];
  if (tokens.empty() || arc.pick.rule == Pick::Rule::first) return tokens.begin();
  if (arc.pick.rule == Pick::Rule::last) return std::prev(tokens.end());
  const Token& wanted = binding_[arc.pick.as_in];
  const auto token = tokens.lower_bound(wanted);
  return token != tokens.end() && token->key == wanted.key ? token : tokens.end();
}

BegunFiring Marking::fire(std::size_t index, Random& random) {
  const Transition& transition = net_.transitions[index];
  ++states_[index].firings;
  BegunFiring begun{index};
  begun.outputs.reserve(transition.actions.size());
  if (transition.delay) begun.delay = transition.delay(binding_, random);
  Firing firing{binding_, random, ++firings_, transition.outputs, begun.outputs};
  for (const Transition::Action& action : transition.actions) action(firing);
  for (const auto& [place, token] : to_take_) {
    tokens_[place].erase(token);
    note_change(place);
  }
  return begun;
}

void Marking::note_change(PlaceId place) {
  for (const std::size_t index : dependants_[place]) {
    if (states_[index].awaited.value_or(place) == place) add_candidate(index);
  }
}

void Marking::add_candidate(std::size_t index) {
  if (!std::exchange(states_[index].is_candidate, true)) candidates_.push(index);
}

}  // namespace weft::detail::petri
