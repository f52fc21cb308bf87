// An exception that only adds context to another.
#pragma once

#include <exception>
#include <stdexcept>

namespace weft::detail {

/// Construct it while the original exception is being handled. Whoever reports it uses its message, and gives
/// the original exception as the cause.
class AnnotatedError : public std::runtime_error, public std::nested_exception {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace weft::detail
