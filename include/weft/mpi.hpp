// `weft::mpi`, which api/mpi.hpp declares. Link `weft::mpi`.
#pragma once

#include "api/mpi.hpp"     // IWYU pragma: export
#include "checkpoint.hpp"  // IWYU pragma: export

// Internal headers that the definitions below need.
#include "../../mpi/communicator.hpp"
#include "../../ranks/model_wire.hpp"

namespace weft::mpi {

template <class Model>
Simulation<Model> distribute(Model model, const Config& config, MPI_Comm communicator) {
  return detail::distribute(std::move(model), config, detail::ranks_of(communicator));
}

template <class Model>
Simulation<Model> load(Model model, const Config& config, const std::filesystem::path& file,
                       MPI_Comm communicator) {
  return detail::load_distributed(std::move(model), config, file, detail::ranks_of(communicator));
}

template <class Model>
void read_states(const Simulation<Model>& simulation, const std::function<void()>& read) {
  detail::require_serializer<typename Model::State>();
  detail::Access::engine_of(simulation).read_states(read);
}

template <class Model>
int rank_of(const Simulation<Model>& simulation, LpId lp) {
  if (lp >= simulation.config().lps) throw ConfigError("rank_of: there is no LP " + std::to_string(lp));
  return static_cast<int>(detail::Access::engine_of(simulation).rank_of(lp));
}

template <class Application>
int main(const Application& application, int argc, const char* const* argv, MPI_Comm communicator) {
  return detail::Access::main_of(application, argc, argv, [=] { return detail::ranks_of(communicator); });
}

}  // namespace weft::mpi
