// Weft's exceptions as plain data, from which Python makes its own.
#pragma once

#include <exception>

#include "../../formats/json/value.hpp"

namespace weft::detail {

/// The `kind` of `error`, its `message`, and the fields of that kind. Rethrows an error that is not Weft's.
Fields error_fields(const std::exception_ptr& error);

}  // namespace weft::detail
