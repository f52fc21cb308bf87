// Student's t distribution, for confidence intervals.
#pragma once

#include <cstddef>

namespace weft::detail {

/// The value that |T| stays below with probability `confidence`. It takes time in proportion to `degrees`, of
/// which there must be at least 1.
double student_critical_value(std::size_t degrees, double confidence);

}  // namespace weft::detail
