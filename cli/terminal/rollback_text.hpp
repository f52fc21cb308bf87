// Where a run's rollbacks came from, for people.
#pragma once

#include <string>

#include "../../catalog/model.hpp"

namespace weft::detail {

/// Two tables, each after an empty line. Empty unless the run was profiled and had a rollback.
std::string rollback_sources_text(const Outcome& outcome);

}  // namespace weft::detail
