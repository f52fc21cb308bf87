#include "communicator.hpp"

#include <cstdlib>
#include <string>
#include <string_view>

#include <weft/api/errors.hpp>
#include "mpi_carrier.hpp"

namespace weft::detail {
namespace {

// Another MPI's launcher starts each process as a world of its own, and all would write the same files.
void refuse_other_launcher() {
  int size = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    const char* const started = std::getenv(variable);
    if (size == 1 && started != nullptr && std::string_view(started) != "1") {
      throw ConfigError(std::string(started) +
                        " processes were started, but MPI sees only one: use the mpiexec of the MPI that this "
                        "program was built with");
    }
  }
}

// A rank that gives up in the middle of a simulation does not wait for the others. The launcher then ends them.
void finalise(int status, void* /*argument*/) {
  if (!is_mpi_finalised() && (status == 0 || open_mpi_carriers() == 0)) MPI_Finalize();
}

void initialise() {
  int is_initialised = 0;
  MPI_Initialized(&is_initialised);
  if (is_initialised != 0) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  on_exit(finalise, nullptr);
  refuse_other_launcher();
}

}  // namespace

std::shared_ptr<Ranks> ranks_of(MPI_Comm communicator) {
  if (is_mpi_finalised()) throw ConfigError("MPI has been finalised already");
  initialise();
  if (communicator == MPI_COMM_NULL) throw ConfigError("the communicator is MPI_COMM_NULL");
  int joins_two_groups = 0;
  MPI_Comm_test_inter(communicator, &joins_two_groups);
  if (joins_two_groups != 0)
    throw ConfigError("the communicator joins two groups: merge them with MPI_Intercomm_merge");
  return std::make_shared<Ranks>(make_mpi_carrier(communicator));
}

}  // namespace weft::detail
