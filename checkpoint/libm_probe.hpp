// Detects machines whose C math libraries round differently. On those, the same model and seed can give
// different results.
#pragma once

#include <string>

namespace weft::detail {

/// A digest, in hexadecimal, of this process's results for the commonest functions of libm. Checkpoints store
/// it, so its arguments and functions must stay as they are.
const std::string& libm_probe();

}  // namespace weft::detail
