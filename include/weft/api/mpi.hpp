// One simulation on all the ranks of an MPI communicator. Each rank holds some of the LPs, and has
// `Config::threads` workers. The result is that of the sequential run.
//
// These functions are collective, and so are `weft::save` and the simulation's `run`, `run_until` and `inject`.
// All ranks must call them in the same order and with the same arguments. Each call returns the same result on
// all ranks, or throws on all. Records and traced events go to the callbacks of rank 0. See docs/mpi.md.
#pragma once

#include <mpi.h>

#include <filesystem>
#include <functional>

#include "simulation.hpp"

namespace weft::mpi {

/// Unless the host has initialised MPI, it calls `MPI_Init_thread`, and `MPI_Finalize` at exit. Throws anything
/// that the constructor of `Simulation` throws.
template <class Model>
Simulation<Model> distribute(Model model, const Config& config, MPI_Comm communicator = MPI_COMM_WORLD);

/// The same, but resumes from a checkpoint like `weft::load`. Only rank 0 opens `file`.
template <class Model>
Simulation<Model> load(Model model, const Config& config, const std::filesystem::path& file,
                       MPI_Comm communicator = MPI_COMM_WORLD);

/// Calls `read` on rank 0. During that call, `state` can return the state of any LP. At other times, it works
/// only for the LPs of the calling rank.
template <class Model>
void read_states(const Simulation<Model>& simulation, const std::function<void()>& read);

/// The rank that holds `lp`. This call is not collective.
template <class Model>
int rank_of(const Simulation<Model>& simulation, LpId lp);

/// Replaces `weft::Application::main`. It offers the command `run`.
template <class Application>
[[nodiscard]] int main(const Application& application, int argc, const char* const* argv,
                       MPI_Comm communicator = MPI_COMM_WORLD);

}  // namespace weft::mpi
