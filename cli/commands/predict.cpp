// `weft predict`: a sweep on a virtual machine.
#include "../../study/costs.hpp"
#include "commands.hpp"
#include "sweep.hpp"

namespace weft::detail {

Command predict_command(const Program& program) {
  return sweep_command(
      program, {.name = "predict",
                .help = "Predict a model's speed on any number of cores, by simulating the machine",
                .predicted = true,
                .repeat_help = "Has no effect: a prediction is deterministic, and runs each setting once",
                .examples = {"--threads 2,4,...,256", "--threads 8,16 --event-cost 2us --latency 100ns,1us"},
                .overview = "--threads 2,4,...,256",
                .groups = {{"Costs, calibrated unless given", cost_options()}}});
}

}  // namespace weft::detail
