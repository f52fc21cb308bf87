// The exception that the host gets for an error of the model.
#pragma once

#include <exception>

#include "../../sched/partition/halts.hpp"
#include "../model/names.hpp"

namespace weft::detail {

/// For a committed halt: a `ModelError` with what the model threw nested in it, or a `MemoryError`.
std::exception_ptr model_error(const Halt& halt, const ModelNames& names);

}  // namespace weft::detail
