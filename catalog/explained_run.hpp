// Explains a model of the catalogue, and gives the explanation as data: the object of `weft explain --json`.
#pragma once

#include <memory>

#include "../runtime/explain/explainer.hpp"
#include "model.hpp"

namespace weft::detail {

class ExplainedRun {
 public:
  /// Builds the sequential run. Throws `ConfigError` for settings that an explanation cannot use.
  /// `threads` are the counts to judge, in rising order. If there are none, they are the usual ones.
  ExplainedRun(const SimulationFactory& factory, Settings settings, std::vector<unsigned> threads = {});

  /// For its settings, its progress and interrupts.
  [[nodiscard]] AnySimulation& simulation() const { return *simulation_; }
  /// Carries the run out, once.
  Explanation execute();

 private:
  ScalingQuestion question_;
  std::unique_ptr<AnySimulation> simulation_;
};

Fields explanation_fields(const ModelDescription& model, const Settings& settings,
                          const Explanation& explanation);

}  // namespace weft::detail
