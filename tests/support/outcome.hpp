// Compares a run with the sequential run of the same model.
#pragma once

#include <gmock/gmock.h>

#include "modes.hpp"
#include "scripted.hpp"

namespace weft::test {

inline void expect_same_result(const Result& actual, const Result& expected) {
  EXPECT_EQ(actual.reason, expected.reason);
  EXPECT_EQ(actual.time, expected.time);
  EXPECT_EQ(actual.committed_events, expected.committed_events);
  EXPECT_EQ(actual.checksum, expected.checksum);
  EXPECT_EQ(actual.processed_events, actual.committed_events + actual.rolled_back_events);
}

/// Runs to `end`, expects the sequential result, states and records, and returns the result.
inline Result expect_sequential_outcome(const Scripted& model, const Config& config,
                                        Time end = std::numeric_limits<Time>::infinity(),
                                        const std::function<void(Sim&)>& prepare = {}) {
  Sim reference(model, sequential(config));
  Sim sim(model, config);
  if (prepare) prepare(sim);
  std::vector<Line> expected;
  std::vector<Line> actual;
  collect_records(reference, expected);
  collect_records(sim, actual);
  Result result = sim.run_until(end);
  expect_same_result(result, reference.run_until(end));
  EXPECT_TRUE(states_of(sim) == states_of(reference));
  EXPECT_TRUE(actual == expected);
  return result;
}

/// The `ModelError` that running to the end throws.
inline ModelError error_of(Sim& sim) {
  try {
    sim.run();
  } catch (const ModelError& error) {
    return error;
  }
  throw std::logic_error("the run threw no ModelError");
}

}  // namespace weft::test
