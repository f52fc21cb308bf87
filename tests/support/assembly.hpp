// Builds a simulation whose engine is told things that no `Config` can say.
#pragma once

#include <memory>

#include <weft/weft.hpp>

namespace weft::test {

struct Assembly {
  bool chooses_workers;  ///< It starts on the calling thread, and `Config::threads` is only an upper bound.
  bool watches_heap = true;
};

template <class Model>
Simulation<Model> assemble(const Model& model, const Config& config, const Assembly& assembly) {
  auto parts = std::make_unique<detail::SimulationParts<Model>>(
      model, config, 1,
      [](const Config& given, const detail::ModelShape& shape) { return detail::resolve(given, shape); });
  if (!assembly.watches_heap) parts->shape.owns_heap = parts->shape.event_owns_heap = false;
  parts->chooses_workers = assembly.chooses_workers;
  parts->engine = detail::Engine::make(parts->config, assembly.chooses_workers, parts->shape, parts->hooks());
  return detail::Access::simulation_of(std::move(parts));
}

}  // namespace weft::test
