// `weft::save` and `weft::load`, which api/checkpoint.hpp declares. Link `weft::weft`.
#pragma once

#include "api/checkpoint.hpp"  // IWYU pragma: export
#include "weft.hpp"            // IWYU pragma: export

// Internal headers that the definitions below need.
#include "../../checkpoint/model_codec.hpp"
#include "../../checkpoint/values/custom_serializer.hpp"

namespace weft {

template <class Model>
void save(const Simulation<Model>& simulation, const std::filesystem::path& file) {
  detail::save_checkpoint(*detail::codec_of(simulation), file);
}

template <class Model>
void save(const Simulation<Model>& simulation, std::ostream& out) {
  detail::save_checkpoint(*detail::codec_of(simulation), out);
}

template <class Model>
Simulation<Model> load(Model model, const Config& config, const std::filesystem::path& file) {
  detail::OpenCheckpoint checkpoint(file);
  return detail::load_simulation(Simulation<Model>(std::move(model), config), config, checkpoint);
}

template <class Model>
Simulation<Model> load(Model model, const Config& config, std::istream& in) {
  detail::OpenCheckpoint checkpoint(in);
  return detail::load_simulation(Simulation<Model>(std::move(model), config), config, checkpoint);
}

}  // namespace weft
