// No subnet holds back the event at GVT for long, so none can stall a run.
#include "subnets.hpp"

#include <array>
#include <cmath>

#include "application.hpp"
#include "block.hpp"

namespace weft::detail::petri {
namespace {

// How far the next event is ahead of GVT.
Time lead_of(const Binding& in, const BlockPlaces& at) {
  return time_of(in[at.input_queue]) - time_of(in[at.gvt]);
}

// An event runs only if it lies within the window that starts at GVT.
void plug_in_window(Block& block) {
  const BlockPlaces& at = block.places();
  block["local_running"].read(at.gvt).when(
      [at, window = block.scenario().window](const Binding& in) { return lead_of(in, at) <= window; });
}

// An idle process runs its next event with the probability exp(-lead / window). Otherwise it pauses for the
// time of an event, and draws again.
void plug_in_probability(Block& block) {
  const BlockPlaces& at = block.places();
  const Scenario& scenario = block.scenario();
  const PlaceId undecided = block.add_place("undecided", 1);
  const PlaceId allowed = block.add_place("allowed");
  const PlaceId refused = block.add_place("refused");
  block.add_transition("toss")
      .take(undecided)
      .read(at.processor)
      .read(at.input_queue)
      .read(at.gvt)
      .when([at, end = scenario.end](const Binding& in) { return time_of(in[at.input_queue]) < end; })
      .give({allowed, refused}, [=, window = scenario.window](Firing& firing) {
        const bool wins = firing.random.bernoulli(std::exp(-lead_of(firing.binding, at) / window));
        firing.put(wins ? allowed : refused, {});
      });
  block.add_transition("pause").take(refused).put(undecided).lasts(seconds_of(scenario.costs.event));
  block["local_running"].take(allowed).put(undecided);
}

// For each event that is undone, a process pauses for the time of one event. Its penalties are dropped once its
// next event is the one at GVT.
void plug_in_penalty(Block& block) {
  const BlockPlaces& at = block.places();
  const PlaceId penalties = block.add_place("penalties");
  const PlaceId at_liberty = block.add_place("at_liberty", 1);
  block["undo"].put(penalties);
  block.add_transition("pardon")
      .take(penalties)
      .read(at.processor)
      .read(at.gvt)
      .read(at.input_queue, same_key_as(at.gvt));
  block.add_transition("sit_out")
      .take(penalties)
      .hold(at_liberty)
      .read(at.processor)
      .lasts(seconds_of(block.scenario().costs.event));
  block["local_running"].unless(penalties).read(at_liberty);
}

constexpr std::array all_variants{Variant{"none", nullptr, false}, Variant{"window", plug_in_window},
                                  Variant{"probability", plug_in_probability},
                                  Variant{"penalty", plug_in_penalty, false}};

}  // namespace

std::span<const Variant> variants() { return all_variants; }

}  // namespace weft::detail::petri
