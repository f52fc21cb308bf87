// What `weft experiment` shares with experiments that are run from code.
#pragma once

#include <string>

#include <weft/api/experiment.hpp>
#include "../../catalog/model.hpp"

namespace weft::detail {

/// A command line that repeats the experiment. It leaves out the options that cannot change what is found, such
/// as `--threads`, so that the stored files do not depend on them.
std::string experiment_command_text(const std::string& program, const ModelDescription& model,
                                    const Experiment& experiment);

}  // namespace weft::detail
