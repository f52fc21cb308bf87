// A scripted model on ranks, against its sequential run.
#pragma once

#include <weft/checkpoint.hpp>
#include "../../ranks/model_wire.hpp"
#include "../support/local_ranks.hpp"
#include "../support/outcome.hpp"

namespace weft::test {

using detail::distribute;

/// Empty on all ranks but the first.
inline std::vector<State> states_on_ranks(const Sim& sim) {
  std::vector<State> states;
  detail::Access::engine_of(sim).read_states([&] { states = states_of(sim); });
  return states;
}

/// Runs to `end`, and expects the sequential result on every rank, and its states and records on the first.
inline Result expect_sequential_outcome_on(unsigned size, const Scripted& model, const Config& config,
                                           Time end) {
  Sim reference(model, sequential(config));
  std::vector<Line> expected;
  collect_records(reference, expected);
  const Result wanted = reference.run_until(end);
  Result first;
  const auto work = [&](const SharedRanks& ranks) {
    Sim sim = distribute(model, config, ranks);
    std::vector<Line> actual;
    collect_records(sim, actual);
    const Result result = sim.run_until(end);
    expect_same_result(result, wanted);
    const std::vector<State> states = states_on_ranks(sim);
    EXPECT_TRUE(ranks->is_first() ? actual == expected && states == states_of(reference) : actual.empty());
    if (ranks->is_first()) first = result;
  };
  on_ranks(size, work, size);
  return first;
}

}  // namespace weft::test
