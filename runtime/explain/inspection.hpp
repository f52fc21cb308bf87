// A simulation with its types erased, as far as measuring it requires. This is all that an explanation compiles
// for a model.
#pragma once

#include <weft/api/model.hpp>
#include "../engine.hpp"

namespace weft::detail {

/// Valid as long as the simulation is.
struct Inspection {
  Engine& engine;
  const Config& config;  ///< Resolved.
  ModelShape shape;
  ModelNames names;
  bool observes;      ///< The model has `observe`.
  const void* parts;  ///< For `copy_state`.
  /// Copies the state of an LP, and destroys the copy. Null if the model does not allow that.
  void (*copy_state)(const void* parts, LpId lp) = nullptr;
};

template <class Model>
struct SimulationParts;

template <class Model>
Inspection inspect(const SimulationParts<Model>& parts) {
  using Parts = SimulationParts<Model>;
  Inspection inspection{*parts.engine,     parts.config, parts.shape, parts.shared.program.names(),
                        HasObserve<Model>, &parts};
  if constexpr (Parts::Program::may_copy_states) {
    using State = typename Parts::Program::State;
    struct Copy {
      explicit Copy(const State& original) : state(original) {}
      State state;
    };
    const auto copy_state = [](const void* erased, LpId lp) {
      const Copy* const copy = new Copy(static_cast<const Parts*>(erased)->shared.lps[lp].state);
      asm volatile("" : : "r"(copy) : "memory");  // Or the compiler might leave the copy out.
      delete copy;
    };
    if (parts.shape.may_speculate) inspection.copy_state = copy_state;
  }
  return inspection;
}

}  // namespace weft::detail
