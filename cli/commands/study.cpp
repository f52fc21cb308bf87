// `weft study`: a sweep that is measured.
#include "../../study/cpus.hpp"
#include "commands.hpp"
#include "sweep.hpp"

namespace weft::detail {

Command study_command(const Program& program) {
  Command command =
      sweep_command(program, {.name = "study",
                              .help = "Measure a sweep over any options, and write a report",
                              .predicted = false,
                              .repeat_help = "Timed runs of each setting, after one to warm up",
                              .examples = {"", "--threads 1,2,4 --gvt fa,lb-ebt --repeat 5 --out gvt"},
                              .overview = "--threads 1,2,4",
                              .groups = {{"Where it runs", {cpus_option()}}}});
  if (program.offers_presets) add_presets(command, program);
  return command;
}

}  // namespace weft::detail
