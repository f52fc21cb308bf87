#include "communicator.hpp"

#include <cstdlib>
#include <optional>
#include <string>

#include <weft/api/errors.hpp>
#include "../affinity/kernel_file.hpp"
#include "job.hpp"
#include "mpi_carrier.hpp"

namespace weft::detail {

const char WEFT_MPI_FAMILY_SYMBOL = 0;

namespace {

// Throws if the launcher's `variable` says that it has started several processes. Returns whether it is set.
bool refuse_several_processes(const char* variable, const std::string& remedy) {
  const char* const text = std::getenv(variable);
  const std::uint64_t started = text != nullptr ? leading_number(text).value_or(0) : 0;
  if (started <= 1) return started == 1;
  throw ConfigError(std::to_string(started) + " processes were started, but MPI sees only one: " + remedy +
                    ". If each process is meant to run alone, unset " + variable);
}

// A launcher that this MPI cannot talk to starts each process as a singleton. All of them would then run the
// whole model, and write the same files.
void refuse_unconnected_processes() {
  int size = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (size > 1) return;
  const std::string own_launcher = "use the mpiexec of the MPI that this program was built with";
  bool is_launched_alone = false;
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"})
    is_launched_alone = refuse_several_processes(variable, own_launcher) || is_launched_alone;
  if (is_launched_alone) return;  // By an `mpiexec -n 1`, which may be inside a larger job step.
  refuse_several_processes("SLURM_STEP_NUM_TASKS", "give srun --mpi=pmix or --mpi=pmi2, or " + own_launcher);
  refuse_several_processes("FLUX_JOB_SIZE",
                           "give flux run the -o pmi= that this MPI needs, or " + own_launcher);
}

}  // namespace

std::shared_ptr<Ranks> ranks_of(MPI_Comm communicator) {
  if (const char* const reason = Job::of_this_process().obstacle()) throw ConfigError(reason);
  refuse_unconnected_processes();
  if (communicator == MPI_COMM_NULL) throw ConfigError("the communicator is MPI_COMM_NULL");
  int joins_two_groups = 0;
  MPI_Comm_test_inter(communicator, &joins_two_groups);
  if (joins_two_groups != 0)
    throw ConfigError("the communicator joins two groups: merge them with MPI_Intercomm_merge");
  return std::make_shared<Ranks>(make_mpi_carrier(communicator));
}

}  // namespace weft::detail
